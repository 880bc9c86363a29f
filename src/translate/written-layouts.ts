// The layouts that views name, read from their source, since a build and a check run none of it.
// A name that is worked out is left to the loaded views, which check theirs too.
import { type Node, parseSync } from 'oxc-parser';
import { CaribouError } from '../core/errors.ts';
import { suggestNames } from '../core/near-names.ts';
import { isBodyMarker, type ViewFiles } from '../files/find.ts';
import { readText } from '../files/text.ts';
import { errorAt, type Source } from '../syntax/location.ts';
import { nameOf, stringValue, unwrap } from '../syntax/parse.ts';
import { LAYOUTS } from '../views/definition.ts';
import { layoutChain } from '../views/nesting.ts';

type AllViews = ReadonlyMap<string, ViewFiles>;

interface Written {
  readonly name: string;
  readonly source: Source;
  readonly offset: number;
}

function argumentOf(node: Node, callee: string, index: number): Node | undefined {
  const isCall = node.type === 'CallExpression' && nameOf(node.callee) === callee;
  return isCall ? node.arguments[index] : undefined;
}

function optionsIn(statement: Node, isBody: boolean): Node | null | undefined {
  if (isBody && statement.type === 'ExpressionStatement')
    return argumentOf(statement.expression, 'options', 0);
  if (statement.type !== 'ExportDefaultDeclaration') return undefined;
  const exported = unwrap(statement.declaration);
  if (exported.type !== 'ClassDeclaration') return argumentOf(exported, 'role', 1);
  const field = exported.body.body.find(
    (each) => each.type === 'PropertyDefinition' && each.static && nameOf(each.key) === 'options',
  );
  return field?.type === 'PropertyDefinition' ? field.value : undefined;
}

/** The values of an object literal by name; none if a spread or a computed key may replace them. */
function valuesOf(node: Node | null | undefined): Record<string, Node> {
  const object = node && unwrap(node);
  if (object?.type !== 'ObjectExpression') return {};
  const values = Object.fromEntries(
    object.properties.map((each) =>
      each.type === 'Property' && !each.computed ? [nameOf(each.key), each.value] : ['', each],
    ),
  );
  return '' in values ? {} : values;
}

/** `check --watch` asks about every view after each edit. */
const latest = new Map<string, { readonly text: string; readonly statements: Node[] }>();

function statementsIn({ file, text }: Source): Node[] {
  const known = latest.get(file);
  if (known?.text === text) return known.statements;
  const read = (lang: 'ts' | 'tsx'): Node[] =>
    parseSync(file, text, { lang, sourceType: 'module' }).program.body;
  const asTsx = read('tsx');
  const statements = asTsx.length ? asTsx : read('ts');
  latest.set(file, { text, statements });
  return statements;
}

/** The expression that a view's file gives for each option. */
export function writtenOptions(source: Source): Record<string, Node | undefined> {
  if (!/options|role/.test(source.text)) return {};
  const isBody = isBodyMarker(source.file);
  return Object.assign(
    {},
    ...statementsIn(source).map((each) => valuesOf(optionsIn(each, isBody))),
  );
}

/** The names that a `bou` file gives to `template`. */
export function writtenTemplates(source: Source): string[] {
  if (!source.text.includes('template')) return [];
  return statementsIn(source).flatMap((each) => {
    const name = each.type === 'ExpressionStatement' && argumentOf(each.expression, 'template', 0);
    return (name ? stringValue(name) : undefined) ?? [];
  });
}

function writtenLayout(files: ViewFiles | undefined): Written | undefined {
  const source = files && readText(files.marker);
  if (!source?.text.includes('layout')) return undefined;
  const value = writtenOptions(source).layout;
  const name = stringValue(value);
  return value && name !== undefined ? { name, source, offset: value.start } : undefined;
}

/** The folders of the layouts that a view or layout names, from the inside out. */
export function layoutsAround(name: string, views: AllViews): string[] {
  const reached = new Set([name]);
  for (const each of reached) {
    const written = writtenLayout(views.get(each));
    if (written && views.has(LAYOUTS + written.name)) reached.add(LAYOUTS + written.name);
  }
  return [...reached].slice(1);
}

/** Each layout that is named and missing, and each circle. `names` holds hand-written classes too. */
export function layoutMistakes(views: AllViews, names: readonly string[]): Error[] {
  const written = new Map([...views].map(([name, files]) => [name, writtenLayout(files)]));
  const layouts = names
    .filter((each) => each.startsWith(LAYOUTS))
    .map((each) => each.slice(LAYOUTS.length));
  const mistakes: Error[] = [];
  const followed = new Set<string>();
  for (const [view, own] of written) {
    if (own && !layouts.includes(own.name)) {
      const message = `There is no layout "${own.name}". ${suggestNames(own.name, layouts)}`;
      mistakes.push(errorAt('UNKNOWN_LAYOUT', message, own.source, own.offset));
    }
    if (!own || !view.startsWith(LAYOUTS)) continue;
    let last = own;
    try {
      layoutChain(view.slice(LAYOUTS.length), (name) => {
        const next = followed.has(name) ? undefined : written.get(LAYOUTS + name);
        followed.add(name);
        last = next ?? last;
        return next?.name;
      });
    } catch (error) {
      if (!(error instanceof CaribouError)) throw error;
      mistakes.push(errorAt(error.code, error.message, last.source, last.offset));
    }
  }
  return mistakes;
}
