import type { ConfigFile } from './file.ts';

/** What each instance depends on, as those instances spell their names. A circle is refused. */
export function dependenciesIn(file: ConfigFile): Map<string, string[]> {
  const { instances } = file.config;
  const names = new Map(Object.keys(instances).map((name) => [name.toLowerCase(), name]));
  const found = new Map<string, string[]>();
  const visit = (name: string, trail: readonly string[]): void => {
    if (found.has(name)) return;
    const fail = (message: string): never => file.fail(['instances', name, 'depends_on'], message);
    const causes = (instances[name]?.depends_on ?? []).map(
      (given) => names.get(given.toLowerCase()) ?? fail(`there is no instance "${given}"`),
    );
    for (const cause of causes) {
      const circle = trail.includes(cause) && [...trail.slice(trail.indexOf(cause)), cause];
      if (circle) fail(`this makes a circle: ${circle.join(' → ')}. Take one of them out`);
      visit(cause, [...trail, cause]);
    }
    found.set(name, [...new Set(causes)]);
  };
  for (const name of Object.keys(instances)) visit(name, [name]);
  return found;
}
