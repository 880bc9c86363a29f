// The error for content that has nowhere to go. It is found at the end, and thrown as if from the call.
import { errorHooks } from '../core/error-hooks.ts';
import { CaribouError } from '../core/errors.ts';
import { suggestNames } from '../core/near-names.ts';
import { enter, out, surroundings } from '../core/state.ts';
import { type Gift, Groups } from './group.ts';

/** A stack costs more than a small page, so one is taken only for a name that no outlet has had. */
const namesInUse = new Set<string>();
const MOST_NAMES = 1000;

export function noteOutletName(name: string): void {
  if (namesInUse.has(name)) return;
  if (namesInUse.size >= MOST_NAMES) namesInUse.clear();
  namesInUse.add(name);
}

/** Fails the render at its end, if no outlet has shown what this name was given. */
export function requireOutlet(gift: Gift): void {
  const { group, site, call } = gift;
  if (group.isChecked || site.page.render.isPartial) return;
  group.isChecked = true;
  const trace = namesInUse.has(call.name) ? undefined : new Error();
  site.page.atEnd((reading) => {
    if (group.isSent || (reading && group.reading === reading)) return;
    const lost = [...group.gifts].find((each) => !each.call.orHere && each.counts);
    if (lost) failUnknownOutlet(lost, lost === gift ? trace : undefined);
  });
}

function failUnknownOutlet({ call: { name }, site }: Gift, trace: Error | undefined): void {
  const known = [...site.page.own(Groups)].flatMap(([each, group]) => (group.reading ? each : []));
  const outer = surroundings();
  out.frame = site.around.frame;
  try {
    errorHooks.around(() => {
      const error = new CaribouError(
        'UNKNOWN_OUTLET',
        `into() gave content to "${name}", but no outlet of that name was printed. ${suggestNames(name, known)} Print outlet(${JSON.stringify(name)}), or pass { orHere: true }.`,
      );
      const frames = trace?.stack?.replace(/^Error.*\n/, '');
      if (frames) error.stack = `${error.name}: ${error.message}\n${frames}`;
      errorHooks.note(error);
      throw error;
    });
  } finally {
    enter(outer);
  }
}
