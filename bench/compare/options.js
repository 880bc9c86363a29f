import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { workloads } from '../data/workloads.js';
import { engines } from '../engines/index.js';

const USAGE =
  'Usage: npm start -- [--only engine,engine] [--workload name,name] [--quick] [--json FILE]';

// One render of a large page outlasts a turn several times over, so it gets fewer rounds.
const FULL = { rounds: 24, largePageRounds: 9, turnMs: 12, engineWarmUpMs: 600, untimedCalls: 1 };
const QUICK = { rounds: 7, largePageRounds: 3, turnMs: 3, engineWarmUpMs: 200, untimedCalls: 0 };

function select(kind, choices, commaSeparatedNames) {
  if (commaSeparatedNames === undefined) return choices;
  const names = commaSeparatedNames.split(',');
  const known = choices.map((choice) => choice.name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Error(`Unknown ${kind} "${unknown}". Choose from: ${known.join(', ')}.`);
  }
  return choices.filter((choice) => names.includes(choice.name));
}

export function readOptions() {
  try {
    const { values } = parseArgs({
      options: {
        only: { type: 'string' },
        workload: { type: 'string' },
        quick: { type: 'boolean' },
        json: { type: 'string' },
      },
    });
    return {
      engines: select('engine', engines, values.only),
      workloads: select('workload', workloads, values.workload),
      timing: values.quick ? QUICK : FULL,
      // npm runs scripts in the package's folder; INIT_CWD is where it was called from.
      jsonFile: values.json && resolve(process.env.INIT_CWD ?? '.', values.json),
    };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}
