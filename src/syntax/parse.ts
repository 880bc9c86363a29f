import { type Node, type OxcError, type Program, parseSync, visitorKeys } from 'oxc-parser';
import { errorAt, type Source } from './location.ts';

export type Language = 'jsx' | 'ts' | 'tsx';

export interface Parsed {
  readonly program: Program;
  readonly language: Language;
  /** It has `import`, `export` or `import.meta`. */
  readonly isModule: boolean;
}

/** JavaScript files may hold JSX. A file with any other ending is a template, in TypeScript. */
function languagesOf(file: string): Language[] {
  if (/\.[cm]?jsx?$/.test(file)) return ['jsx'];
  return /\.[cm]?ts$/.test(file) ? ['ts'] : ['tsx', 'ts'];
}

/** Parses a file, or throws its first error that `isTolerated` does not excuse. */
export function parse(
  source: Source,
  isTolerated: (error: OxcError, program: Program) => boolean = () => false,
): Parsed {
  let failure: OxcError | undefined;
  for (const language of languagesOf(source.file)) {
    const { program, errors, module } = parseSync(source.file, source.text, {
      lang: language,
      sourceType: 'module',
      preserveParens: true,
      showSemanticErrors: true,
    });
    const error = errors.find((each) => !isTolerated(each, program));
    if (!error) return { program, language, isModule: module.hasModuleSyntax };
    failure ??= error;
  }
  const { message, labels, helpMessage } = failure as OxcError;
  const offset = Math.max(0, ...labels.map((label) => label.start));
  const semicolon = message.includes('Adjacent JSX')
    ? 'If each is a statement, end each with a semicolon.'
    : '';
  const text = [message.replace(/\.$/, ''), [helpMessage, semicolon].filter(Boolean).join(' ')]
    .filter(Boolean)
    .join('. ');
  throw errorAt('SYNTAX', text, source, offset);
}

export function forEachChild(node: Node, visit: (child: Node, key: string) => void): void {
  for (const key of visitorKeys[node.type] ?? []) {
    const value = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
    if (Array.isArray(value)) {
      for (const child of value) if (child) visit(child, key);
    } else if (value) {
      visit(value, key);
    }
  }
}

/** The expression inside any parentheses. */
export function unwrap(node: Node): Node {
  return node.type === 'ParenthesizedExpression' ? unwrap(node.expression) : node;
}

export function isFunction(node: Node): boolean {
  return (
    node.type === 'ArrowFunctionExpression' ||
    node.type === 'FunctionExpression' ||
    node.type === 'FunctionDeclaration'
  );
}

/** The first node that `matches` and that runs as part of `root`, not in a function inside it. */
export function findOwn(root: Node, matches: (node: Node) => boolean): Node | undefined {
  if (matches(root)) return root;
  let found: Node | undefined;
  forEachChild(root, (child) => {
    if (!found && !isFunction(child)) found = findOwn(child, matches);
  });
  return found;
}

export function isAwait(node: Node): boolean {
  return node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);
}

export function stringValue(node: Node | undefined): string | undefined {
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** The text of a name that may be written as an identifier or as a string. */
export function nameOf(node: Node): string | undefined {
  return node.type === 'Identifier' ? node.name : stringValue(node);
}

/** A prefix that no name in `text` has. */
export function unusedPrefix(text: string, wanted: string): string {
  let prefix = wanted;
  while (text.includes(prefix)) prefix += '_';
  return prefix;
}
