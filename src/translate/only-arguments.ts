// Has a call's only argument checked, unless it is written as an object. Any function may turn out
// to be a tag, such as one from `myTag` or from a prop, so the callee is judged when the call runs.
import type { CallExpression, Node } from 'oxc-parser';
import { importedAs } from '../compiler/imports.ts';
import { bare } from '../syntax/expressions.ts';
import { forEachChild, isFunction, unusedPrefix } from '../syntax/parse.ts';
import type { Body } from './body.ts';

const ONLY_READS =
  /^(?:(?:Private)?Identifier|Literal|Template(?:Literal|Element)|(?:Binary|Conditional|Logical|Member|This)Expression)$/;

/** Whether evaluating an expression again calls nothing but getters. */
function isRepeatable(expression: Node): boolean {
  const node = bare(expression);
  let isIt = ONLY_READS.test(node.type);
  forEachChild(node, (child) => {
    isIt &&= isRepeatable(child);
  });
  return isIt;
}

const NEVER_DATA =
  /^(?:Literal|TemplateLiteral|SpreadElement|JSX(?:Element|Fragment)|(?:Array|ArrowFunction|Binary|Class|Function|Object|Unary|Update)Expression)$/;

/** The parts of an argument that may give it an object which is not written there. */
export function possibleObjectsIn(argument: Node): Node[] {
  const node = bare(argument);
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap(possibleObjectsIn);
  if (node.type === 'LogicalExpression')
    return (node.operator === '&&' ? [node.right] : [node.left, node.right]).flatMap(
      possibleObjectsIn,
    );
  if (node.type === 'SequenceExpression') return possibleObjectsIn(node.expressions.at(-1) as Node);
  return NEVER_DATA.test(node.type) ? [] : [argument];
}

/** Edits the calls of a body, before the body is wrapped. Gives the declarations that they need. */
export function guardOnlyArguments({ source, program, edited, references }: Body): string {
  const only = unusedPrefix(source.text, '$only');
  const [onlyOf, onlyFor] = [`${only}Of`, `${only}For`];
  const used = new Set<string>();
  const wrap = (name: string, { start, end }: Node, rest = ''): void => {
    used.add(name);
    edited.appendRight(start, `${name}(`).prependLeft(end, `${rest})`);
  };

  const isImage = (callee: Node): boolean => {
    const { module, name } = importedAs(callee, references) ?? {};
    if (module) return module === 'caribou/extended' && name === 'image';
    const free = references.get(callee);
    return free?.name === 'image' && !free.binding && !source.scope?.names.has('image');
  };

  const guard = ({ callee, arguments: args }: CallExpression): void => {
    const [first, second] = args;
    const target = bare(callee);
    if (!first || isFunction(target) || target.type === 'Super') return;
    if (second && isImage(target)) {
      for (const each of possibleObjectsIn(second)) wrap(only, each);
      return;
    }
    const isSpread = args.every(({ type }) => type === 'SpreadElement');
    const suspects = second ? [] : possibleObjectsIn(first);
    if (!isSpread && !suspects.length) return;
    const calleeOf = `, () => ${source.text.slice(callee.start, callee.end)}`;
    if (!isRepeatable(callee)) {
      // A method would lose its object.
      if (target.type !== 'MemberExpression') wrap(onlyFor, callee);
    } else if (isSpread) {
      used.add(onlyOf);
      edited.appendRight(first.start, `...${onlyOf}([`);
      edited.prependLeft((args.at(-1) as Node).end, `]${calleeOf})`);
    } else {
      for (const each of suspects) wrap(only, each, calleeOf);
    }
  };
  const visit = (node: Node): void => {
    if (node.type === 'CallExpression') guard(node);
    forEachChild(node, visit);
  };
  visit(program);
  if (!used.size) return '';
  const imported = `import { onlyArgument as ${only} } from 'caribou';\n`;
  if (!used.has(onlyOf) && !used.has(onlyFor)) return imported;
  return `${imported}function ${onlyOf}(all, calleeOf) { if (all.length === 1) ${only}(all[0], calleeOf); return all; }
function ${onlyFor}(callee) { return callee && ((...all) => callee(...${onlyOf}(all, () => callee))); }\n`;
}
