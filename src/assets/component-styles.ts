// The style sheets and other files that templates and their modules import. They are read from the source, so that
// development and the build agree on which they are, and on their order.
import { isBodyFile, isStyleSheet } from '../files/find.ts';
import { type GraphNode, nodeOf } from '../files/import-graph.ts';
import { isScript, lazySpecifiersOf, moduleSyntaxOf } from '../files/module-syntax.ts';
import { isCaribou, resolveForReading } from '../files/resolve.ts';
import { listFolders, statOf } from '../files/scan.ts';

/** With it, the import of an image still gives its address. That of a style sheet adds no rules. */
const ADDRESS_QUERY =
  /(?<!\.(?:[sp]?css|less|sass|styl(?:us)?|[cm]?[jt]sx?))\?(?:url|no-inline)(?:&(?:url|no-inline))?$/;

const specifiersByNode = new WeakMap<GraphNode, readonly string[]>();

export function isCode(file: string): boolean {
  return isScript(file) || isBodyFile(file);
}

function importedBy(file: string): string[] {
  const node = nodeOf(file);
  const text = String(node.bytes ?? '');
  const specifiers = specifiersByNode.get(node) ?? [
    ...moduleSyntaxOf(file, text).specifiers,
    ...lazySpecifiersOf(file, text),
  ];
  specifiersByNode.set(node, specifiers);
  // Resolved each time, since an import may be written before its file.
  const targets = specifiers
    .map((each) => each.replace(ADDRESS_QUERY, ''))
    // Under any other query, such as `?raw`, the content stays with the server.
    .filter((each) => !isCaribou(each) && !each.includes('?'))
    .flatMap((each) => resolveForReading(each, file) ?? []);
  const followed = targets.filter((target) => target.isLocal || !isCode(target.file));
  return [...followed.map((target) => target.file), ...node.libraries];
}

/** Those that the code in some folders and files leads to, in the order of their imports. */
export function filesBehind(folders: readonly string[], entries: readonly string[] = []): string[] {
  const seen = new Set<string>();
  const visit = (file: string): void => {
    if (seen.has(file)) return;
    seen.add(file);
    if (isCode(file)) importedBy(file).forEach(visit);
  };
  const listed = listFolders(folders.filter(statOf)).flatMap(({ files }) => [...files.values()]);
  [...listed.filter(isCode).sort(), ...entries].forEach(visit);
  return [...seen].filter((file) => statOf(file));
}

export function stylesBehind(folders: readonly string[]): string[] {
  return filesBehind(folders).filter(isStyleSheet);
}
