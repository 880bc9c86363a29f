// Turns the body of a template, or of a `bou` file, into an ordinary ES module.
import { MagicString } from 'magic-string';
import type { Directive, Node, OxcError, Program, Statement } from 'oxc-parser';
import { isBodyMarker, partName } from '../files/find.ts';
import { outcomesOf } from '../syntax/expressions.ts';
import { errorAt, type Source } from '../syntax/location.ts';
import {
  findOwn,
  isAwait,
  isFunction,
  type Language,
  parse,
  unusedPrefix,
  unwrap,
} from '../syntax/parse.ts';
import { type Reference, resolveReferences } from '../syntax/scope.ts';
import * as extendedTags from '../tags/extended.ts';
import * as htmlTags from '../tags/generated/html.ts';
import { BUILT_VIEWS, FACTORY } from '../views/template-file.ts';
import { isEffect } from './effects.ts';
import { JsxStatements } from './jsx-statements.ts';
import {
  declaredBy,
  exportedBy,
  type ScopedSource,
  scopeImport,
  TEMPLATE_LOCALS,
} from './view-scope.ts';

const CORE_NAMES = [
  'allErrors',
  'attr',
  'cached',
  'capture',
  'comment',
  'defer',
  'each',
  'fieldErrors',
  'fieldValue',
  'fillForm',
  'fragment',
  'into',
  'mergeAttributes',
  'myTag',
  'once',
  'outlet',
  'print',
  'raw',
  'renderTag',
  'showParent',
  'trusted',
  'urlFor',
];

/** What a template file can use without importing it, by module. */
const IN_SCOPE: [module: string, names: ReadonlySet<string>][] = [
  ['caribou', new Set(CORE_NAMES)],
  ['caribou/html', new Set([...Object.keys(htmlTags), 'template_'])],
  ['caribou/extended', new Set(Object.keys(extendedTags))],
];

/** The module that a template file gets `name` from without importing it. */
export function implicitModuleOf(name: string): string | undefined {
  return IN_SCOPE.find(([, names]) => names.has(name))?.[0];
}

type TopLevel = Directive | Statement;

export interface Body {
  readonly source: ScopedSource;
  readonly language: Language;
  readonly program: Program;
  /** The source, to be edited. */
  readonly edited: MagicString;
  /** Names it uses and does not declare. */
  readonly free: ReadonlySet<string>;
  readonly references: ReadonlyMap<Node, Reference>;
  /** Imports and types, which must stand outside the function. */
  readonly hoisted: readonly TopLevel[];
  readonly statements: readonly TopLevel[];
  /** Whether its last statement is a value that has yet to be printed. */
  readonly returnsLast: boolean;
  readonly jsx: JsxStatements;
  /** The function that is all its code, if one is. */
  readonly onlyFunction: Node | undefined;
}

function isHoisted(statement: TopLevel): boolean {
  return (
    statement.type === 'ImportDeclaration' ||
    statement.type === 'TSInterfaceDeclaration' ||
    ('declare' in statement && !!statement.declare) ||
    (statement.type === 'TSTypeAliasDeclaration' &&
      // A type built on a local variable has to stay beside it.
      !findOwn(statement, (node) => node.type === 'TSTypeQuery'))
  );
}

function statementsOf(program: Program): TopLevel[] {
  return program.body.filter((each) => !isHoisted(each) && each.type !== 'EmptyStatement');
}

function onlyFunctionOf(program: Program): Node | undefined {
  const [only, ...others] = statementsOf(program);
  if (!only || others.length) return undefined;
  const node = only.type === 'ExpressionStatement' ? unwrap(only.expression) : only;
  return isFunction(node) ? node : undefined;
}

/** A body is parsed as a module, in which these two would be mistakes. */
function isAllowedInBody({ message, labels }: OxcError, program: Program): boolean {
  if (message.includes("'return' statement")) return true;
  const only = message.includes('function name') && onlyFunctionOf(program);
  return !!only && 'body' in only && (labels[0]?.start ?? 0) < (only.body as Node).start;
}

export function isFromView({ scope }: ScopedSource, name: string): boolean {
  return scope?.names.get(name) === false;
}

function isExport({ type }: Node): boolean {
  return type.includes('Export');
}

function checkExports(source: Source, program: Program): void {
  const exports = program.body.filter(isExport);
  const refuse = (node: Node | undefined, message: string): void => {
    if (node) throw errorAt('SYNTAX', message, source, node.start);
  };
  if (!exports.length) return;
  if (!isBodyMarker(source.file))
    refuse(
      exports[0],
      `This file is a body, not a module, so it cannot export. Remove "export", or move this to the view's bou file.`,
    );
  refuse(
    findOwn(program, ({ type }) => type === 'ReturnStatement'),
    'A bou file that exports runs to its end, so it cannot return. Use if.',
  );
  for (const node of exports) {
    const names = exportedBy(node);
    if (names.includes('default'))
      refuse(
        node,
        'A bou file has no default export. Name this one, or write the class in bou.ts.',
      );
    const taken = names.find((name) => TEMPLATE_LOCALS.includes(name));
    if (taken)
      refuse(node, `Every template has its own "${taken}". Export this under another name.`);
  }
}

export function readBody(source: ScopedSource): Body {
  const { program, language } = parse(source, isAllowedInBody);
  checkExports(source, program);
  const waiting = findOwn(program, isAwait);
  if (waiting) {
    const message =
      'Templates are synchronous. Use defer(promise, (value) => …) in place of await.';
    throw errorAt('ASYNC_BLOCK', message, source, waiting.start);
  }
  const references = resolveReferences(program);
  const edited = new MagicString(source.text);
  const statements = statementsOf(program);
  const last = isBodyMarker(source.file) ? undefined : statements.at(-1);
  const returned = last?.type === 'ExpressionStatement' ? last.expression : undefined;
  const isInScope = (name: string): boolean =>
    !isFromView(source, name) && (KEYWORDS.includes(name) || !!implicitModuleOf(name));
  const jsx = new JsxStatements({ source, program, edited, references, isInScope });
  const returnsLast = !!returned && !jsx.printing.has(returned) && !isEffect(returned);
  // As in `isNew ? count++ : 'Seen'`.
  for (const { start, end } of returnsLast ? outcomesOf(returned).filter(isEffect) : [])
    edited.prependRight(start, 'void (').appendLeft(end, ')');
  const free = [...references.values()].filter(({ binding }) => !binding);
  return {
    source,
    language,
    program,
    edited,
    free: new Set(free.map(({ name }) => name)),
    references,
    hoisted: program.body.filter(isHoisted),
    statements,
    returnsLast,
    jsx,
    onlyFunction: onlyFunctionOf(program),
  };
}

/** Whether the body uses a name that neither it nor its view declares. */
export function usesOwn({ free, source }: Body, name: string): boolean {
  return free.has(name) && !isFromView(source, name);
}

/** Imports for the names in scope that `body` uses, but for those in `provided`. */
export function implicitImports(body: Body, provided: readonly string[] = []): string {
  const { free, source, program } = body;
  const fromView = source.scope ? scopeImport(source.scope, program, free) : '';
  return (
    fromView +
    IN_SCOPE.map(([module, names]) => {
      const used = [...free]
        .filter((name) => names.has(name) && !provided.includes(name) && usesOwn(body, name))
        .map((name) => (name === 'template_' ? 'template as template_' : name));
      return used.length ? `import { ${used.join(', ')} } from '${module}';\n` : '';
    }).join('')
  );
}

/** The body as if it used every name that it could, so that an editor offers them all. */
export function withAllNames(body: Body): Body {
  const { program, source } = body;
  const own = new Set(program.body.flatMap(declaredBy));
  const offered = [
    ...IN_SCOPE.flatMap(([, names]) => [...names]),
    ...(isBodyMarker(source.file) ? KEYWORDS : TEMPLATE_LOCALS),
    ...[...(source.scope?.names ?? [])].flatMap(([name, isType]) => (isType ? [] : name)),
  ].filter((name) => !own.has(name) && !source.scope?.names.get(name));
  return { ...body, free: new Set([...body.free, ...offered]) };
}

/** Wraps the statements in `before` and `after`, below the imports and types. */
export function wrapBody({ edited, hoisted, program }: Body, before: string, after: string): void {
  const top = program.body.find((node) => !hoisted.includes(node))?.start;
  for (const node of hoisted) {
    edited.appendLeft(node.end, '\n');
    if (top === undefined || node.start < top) continue;
    // The semicolon keeps apart the statements that the moved one stood between.
    edited.appendLeft(node.start, '\n;').move(node.start, node.end, top);
  }
  if (top === undefined) edited.append(`\n${before}`);
  else edited.prependRight(top, before);
  edited.append(`\n${after}`);
}

/** Makes the last statement's value the result. `call` follows a lone function. */
export function returnLastValue(
  { edited, statements, onlyFunction, returnsLast }: Body,
  call: string,
): void {
  const last = statements.at(-1);
  if (onlyFunction && last) {
    const end = edited.original[last.end - 1] === ';' ? last.end - 1 : last.end;
    edited.prependRight(last.start, 'return (').appendLeft(end, `)${call};`);
  } else if (last && returnsLast) {
    edited.prependRight(last.start, ';return ');
  }
}

/** Declarations of those of `values` that the body uses and does not declare itself. */
export function declareUsed({ free }: Body, values: Record<string, string>): string {
  return Object.entries(values)
    .filter(([name]) => free.has(name))
    .map(([name, value]) => `const ${name} = ${value};`)
    .join(' ');
}

const OWN_FUNCTIONS = ['show', 'showParent'];

/** A module that exports the file's `TemplateFactory`, and by default the part made from that. */
export function templateModule(body: Body): MagicString {
  returnLastValue(body, '.call(this, this, ...arguments)');
  const locals = declareUsed(body, {
    self: 'this',
    props: 'this.props',
    args: 'arguments[0] ?? {}',
  });
  const own = unusedPrefix(body.source.text, '$file');
  const parameters = OWN_FUNCTIONS.map((name) => (usesOwn(body, name) ? name : own + name));
  const name = JSON.stringify(partName(body.source.file));
  wrapBody(
    body,
    `${implicitImports(body, OWN_FUNCTIONS)}import { sharedPart as ${own}Part } from 'caribou';
const ${own} = (${parameters}) => function () { ${locals}\n`,
    `};\nexport { ${own} as ${FACTORY} };\nexport default /* @__PURE__ */ ${own}Part(${own}, ${name});`,
  );
  return body.edited;
}

export const KEYWORDS: readonly string[] = ['has', 'template', 'options', 'show'];

/** A module whose default export runs a `bou` file with the keywords it is given. */
export function classModule(body: Body): MagicString {
  for (const statement of body.statements) {
    const call = statement.type === 'ExpressionStatement' && statement.expression;
    const name =
      call &&
      call.type === 'CallExpression' &&
      call.callee.type === 'Identifier' &&
      call.callee.name;
    if (name && name !== 'template' && body.free.has(name) && name in htmlTags) {
      const message =
        "A bou file declares; it does not print. Move this to inner.bou or page.bou, or into template('inner', () => …).";
      throw errorAt('INVALID_VIEW', message, body.source, statement.start);
    }
  }
  const keywords = KEYWORDS.filter((name) => body.free.has(name)).join(', ');
  const imports = implicitImports(body, KEYWORDS);
  if (body.program.body.some(isExport)) {
    const record = unusedPrefix(body.source.text, '$record');
    const before = `import * as ${record} from '${BUILT_VIEWS}';
const { replay: ${record}ed, ${keywords} } = ${record}.recordKeywords();\n`;
    wrapBody(body, imports + before, `;export default ${record}ed;`);
  } else {
    wrapBody(body, `${imports}export default ({ ${keywords} }) => {\n`, '};');
  }
  return body.edited;
}
