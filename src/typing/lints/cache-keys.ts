// Finds the props that cached content reads and its key omits.
import type { Node } from 'oxc-parser';
import { type Finding, findingAt } from './finding.ts';
import { type Names, namesIn, type ParsedFile } from './names.ts';
import { CALL, readsIn } from './prop-reads.ts';

const isData = (root: string | undefined): boolean => root === 'props' || root === 'args';

/** Each omitted prop, with the first place that reads it. Any field of a prop names all of it. */
function omitted(key: Node, content: Node, names: Names): Map<string, Node> {
  const found = new Map<string, Node>();
  const inKey = readsIn(key, names).map(({ path }) => path);
  // A method or a variable that changes may bring in any prop.
  if (!inKey.every(([root]) => isData(root))) return found;
  const named = new Set(inKey.map((path) => path.slice(0, 2).join('.')));
  for (const { path, node } of readsIn(content, names)) {
    const [root = '', prop, next] = path;
    const name = path.slice(0, 2).join('.');
    // No key can hold a function, or all the props. Whichever prop it names may stand for them.
    const isNamed = !prop || next === CALL ? named.size > 0 : named.has(name) || named.has(root);
    if (isData(root) && !isNamed && !found.has(name)) found.set(name, node);
  }
  return found;
}

export function incompleteKeys(file: ParsedFile): Finding[] {
  const names = namesIn(file);
  return names.nodes.flatMap((node) => {
    if (node.type !== 'CallExpression' || names.calledBy(node)?.name !== 'cached') return [];
    const [key, content] = node.arguments;
    if (!key || !content || key.type === 'SpreadElement') return [];
    return Array.from(omitted(key, content, names), ([name, read]) =>
      findingAt(
        file.source,
        read,
        'INCOMPLETE_KEY',
        `This cached content reads ${name}, which its key omits, so every visitor would get the first one's. Add it to the key, or a value that tells it apart, such as its id.`,
      ),
    );
  });
}
