import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { workloads } from '../data/workloads.js';
import { engines } from '../engines/index.js';

const USAGE =
  'Usage: npm start -- [--only engine,engine] [--workload name,group] [--measure bytes|string] [--quick] [--json FILE]';

const MEASURES = [{ name: 'bytes' }, { name: 'string' }];

// One render of a large page outlasts a turn several times over, so it gets fewer rounds.
const FULL = { rounds: 22, largePageRounds: 7, turnMs: 10, warmUpMs: 25_000, untimedCalls: 1 };
const QUICK = { rounds: 7, largePageRounds: 3, turnMs: 3, warmUpMs: 6000, untimedCalls: 0 };

function select(kind, choices, commaSeparatedNames) {
  if (commaSeparatedNames === undefined) return choices;
  const names = commaSeparatedNames.split(',');
  const namesOf = ({ name, group }) => (group ? [group, name] : [name]);
  const known = [...new Set(choices.flatMap(namesOf))];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Error(`Unknown ${kind} "${unknown}". Choose from: ${known.join(', ')}.`);
  }
  return choices.filter((choice) => namesOf(choice).some((name) => names.includes(name)));
}

export function readOptions() {
  try {
    const { values } = parseArgs({
      options: {
        only: { type: 'string' },
        workload: { type: 'string' },
        measure: { type: 'string' },
        quick: { type: 'boolean' },
        json: { type: 'string' },
      },
    });
    const chosenEngines = select('engine', engines, values.only);
    const chosenWorkloads = select('workload', workloads, values.workload).filter(({ group }) =>
      chosenEngines.some((engine) => engine.groups.includes(group)),
    );
    if (chosenWorkloads.length === 0) throw new Error('None of those engines has those workloads.');
    return {
      engines: chosenEngines.filter(({ groups }) =>
        chosenWorkloads.some(({ group }) => groups.includes(group)),
      ),
      workloads: chosenWorkloads,
      measureNames: select('measure', MEASURES, values.measure).map(({ name }) => name),
      timing: values.quick ? QUICK : FULL,
      // npm runs scripts in the package's folder; INIT_CWD is where it was called from.
      jsonFile: values.json && resolve(process.env.INIT_CWD ?? '.', values.json),
    };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}
