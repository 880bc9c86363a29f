// The module that stands in for `loadViews` in a build. Making it runs none of the project's code.
import { fail } from '../core/errors.ts';
import { suggestNames } from '../core/near-names.ts';
import { isBodyMarker } from '../files/find.ts';
import type { FileCatalog } from '../loader/file-catalog.ts';
import { declarationMistakes } from '../translate/declaration-mistakes.ts';
import type { LayoutSettings } from '../views/default-layout.ts';
import { LAYOUTS } from '../views/definition.ts';
import { BUILT_VIEWS, FACTORY } from '../views/template-file.ts';

const quote = JSON.stringify;

function requireViews(catalog: FileCatalog, layout: LayoutSettings['layout']): void {
  const names = catalog.names();
  if (names.every((name) => name.startsWith(LAYOUTS))) {
    const place = catalog.listings.map(({ root }) => root).join(', ');
    fail('UNKNOWN_VIEW', `${place} holds no view. A view is a folder with a file named "bou".`);
  }
  if (typeof layout !== 'string' || names.includes(LAYOUTS + layout)) return;
  const layouts = names.filter((name) => name.startsWith(LAYOUTS));
  const near = suggestNames(
    layout,
    layouts.map((name) => name.slice(LAYOUTS.length)),
  );
  const looked = catalog.explainMissing(LAYOUTS + layout);
  fail('UNKNOWN_LAYOUT', `There is no layout "${layout}". ${looked} ${near}`);
}

/** `places` is code for what `builtViews` needs to place errors. */
export function viewsModule(catalog: FileCatalog, { layout }: LayoutSettings, places = ''): string {
  requireViews(catalog, layout);
  const [mistake] = declarationMistakes(catalog.views, catalog.names());
  if (mistake) throw mistake;
  const imports: string[] = [];
  const imported = (file: string, name = 'default'): string => {
    const local = `part${imports.length}`;
    const form = name === '*' ? `* as ${local}` : `{ ${name} as ${local} }`;
    imports.push(`import ${form} from ${quote(file)};`);
    return local;
  };
  const classes = [...catalog.classFiles].map(
    ([name, file]) => `[${quote(name)}, ${imported(file, '*')}]`,
  );
  const folders = [...catalog.views].map(([name, { marker, templates }]) => {
    const own = `${isBodyMarker(marker) ? 'body' : 'exported'}: ${imported(marker)}`;
    const pairs = [...templates].map(
      ([key, file]) => `[${quote(key)}, ${imported(file, FACTORY)}]`,
    );
    return `[${quote(name)}, { ${own}, templates: [${pairs}] }]`;
  });
  return `import * as runtime from '${BUILT_VIEWS}';
${imports.join('\n')}
export const views = runtime.builtViews({
  layout: ${quote(layout)},
  classes: [${classes.join(',\n')}],
  folders: [${folders.join(',\n')}],
  ${places && `places: ${places},`}
});
export default views;
`;
}
