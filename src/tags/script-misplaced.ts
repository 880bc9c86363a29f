// Holes that stand where no expression may, and what to say about them.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the advice shows holes
import { isDevelopment } from '../core/development.ts';
import type { Place } from './script-places.ts';

const IN_BRACKETS = 'To choose a property, write object[${key}].';

const ADVICE = {
  string: "in a string. Put it outside the quotes, as in 'Hello ' + ${name}.",
  template: "in a template's text. Give it a substitution of its own, as in \\${${name}}.",
  comment: 'in a comment, where the script cannot read it. Move it out, or remove it.',
  regExp: 'in a regular expression. Write new RegExp(${source}).',
  glued: `against a name or a number. Join them with an operator, as in \${size} + 'px'. ${IN_BRACKETS}`,
  property: `after a dot. ${IN_BRACKETS}`,
  operator: 'right after another value. Put an operator, a comma or a semicolon between them.',
  unknown:
    'after "await /" or "yield /", which may divide or start a regular expression. Put the variable, or the regular expression, in parentheses.',
  key: 'where a key belongs. To copy an object, write { ...${object} }.',
};

type MisplacedKind = keyof typeof ADVICE;

/** Undefined if the value may stand in this place. */
export function misplacedKind({ kind }: Place, isObject: boolean): MisplacedKind | undefined {
  if (kind === 'key') return isObject ? kind : undefined;
  return kind === 'statement' || kind === 'operand' || kind === 'arrowBody' ? undefined : kind;
}

/** Shows the code around the hole in development, and never the value, which may be private. */
export function describeMisplaced(
  kind: MisplacedKind,
  pieces: readonly string[],
  index: number,
): string {
  const problem = `Hole ${index + 1} of javascript\`\` stands ${ADVICE[kind]}`;
  if (!isDevelopment()) return problem;
  const before = pieces[index]?.slice(-30).split('\n').at(-1);
  const after = pieces[index + 1]?.slice(0, 30).split('\n')[0];
  const excerpt = `${before}\${…}${after}`.trim();
  return `${problem}\n  near ${excerpt}`;
}
