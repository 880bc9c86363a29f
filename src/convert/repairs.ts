// What HTML's parser drops or moves. A browser does the same, but the author may not know.
import {
  defaultTreeAdapter,
  ErrorCodes,
  type DefaultTreeAdapterTypes as Parsed,
  Token,
} from 'parse5';
import { bogusComment, childrenOf, type HtmlParse } from './html.ts';
import type { Changes } from './notes.ts';

const REPEATED = 'a repeated attribute is dropped, and the first one kept';
const CAUSES: Partial<Record<ErrorCodes, string>> = {
  [ErrorCodes.duplicateAttribute]: REPEATED,
  [ErrorCodes.endTagWithAttributes]: "an end tag's attributes are dropped",
  [ErrorCodes.eofInTag]: 'the input ends inside a tag, which is dropped',
  [ErrorCodes.eofInComment]: 'a comment is never closed, and takes the rest of the input',
  [ErrorCodes.eofInCdata]: 'a CDATA section is never closed, and takes the rest of the input',
  [ErrorCodes.missingEndTagName]: 'an end tag with no name is dropped',
  [ErrorCodes.nonVoidHtmlElementStartTagWithTrailingSolidus]:
    '"/>" does not close this element in HTML, so it holds what follows',
};
/** The parser needs no start tag for these, and so records no end tag. */
const IMPLIED = /^(?:html|head|body|p|br|tbody|tr|colgroup)$/;

function isCutShort(markup: string): boolean {
  return markup.startsWith('<?')
    ? !markup.endsWith('?>')
    : markup.startsWith('<![CDATA[') && !markup.endsWith(']]>');
}

function reachesPast(node: Parsed.ChildNode, offset: number, source: string): boolean {
  const { startOffset = 0, endOffset = 0 } = node.sourceCodeLocation ?? {};
  if (!defaultTreeAdapter.isTextNode(node)) return startOffset > offset;
  return (
    /\S/.test(node.value) &&
    /\S/.test(source.slice(offset, endOffset).replace(/<\/(?:body|html)\s*>/gi, ''))
  );
}

/** `exceptLine` is reported already, as misnested. */
export function reportRepairs(
  { source, root, tags, doctypes, errors }: HtmlParse,
  changes: Changes,
  exceptLine?: number,
): void {
  for (const { code, startLine } of errors) {
    const cause = CAUSES[code];
    if (cause) changes.add(cause, startLine);
  }
  for (const { location } of doctypes.slice(
    root.childNodes.some(defaultTreeAdapter.isDocumentTypeNode) ? 1 : 0,
  ))
    changes.add('a doctype that does not come first is dropped', location?.startLine);

  const keptTags = new Set<number | undefined>();
  const merged = new Map<string, Map<string, string>>();
  const visit = (node: Parsed.ChildNode, index: number, siblings: Parsed.ChildNode[]): void => {
    const { startLine, endOffset = 0 } = node.sourceCodeLocation ?? {};
    const next = siblings[index + 1];
    const tableStart = next?.nodeName === 'table' && next.sourceCodeLocation?.startTag?.endOffset;
    if (tableStart && endOffset > tableStart && startLine !== exceptLine)
      changes.add(
        'content outside the cells of a table is moved before it',
        next.sourceCodeLocation?.startLine,
        '<table>',
      );
    if (defaultTreeAdapter.isCommentNode(node) && isCutShort(bogusComment(node, source) ?? ''))
      changes.add(
        'HTML ends "<?" and "<![CDATA[" at the first ">", and reads the rest as content',
        startLine,
      );
    if (!defaultTreeAdapter.isElementNode(node)) return;
    keptTags.add(node.sourceCodeLocation?.startTag?.startOffset);
    keptTags.add(node.sourceCodeLocation?.endTag?.startOffset);
    if (/^(?:html|body)$/.test(node.tagName) && !merged.has(node.tagName))
      merged.set(node.tagName, new Map(node.attrs.map(({ name, value }) => [name, value])));
    const end = node.tagName === 'body' ? node.sourceCodeLocation?.endTag : undefined;
    if (end && node.childNodes.some((child) => reachesPast(child, end.startOffset, source)))
      changes.add('content after the end of the body is moved into it', end.startLine, '</body>');
    childrenOf(node).forEach(visit);
  };
  root.childNodes.forEach(visit);

  for (const { type, tagName, attrs, location } of tags) {
    if (!location || keptTags.has(location.startOffset)) continue;
    const line = location.startLine;
    const target = merged.get(tagName);
    if (type === Token.TokenType.END_TAG) {
      if (!IMPLIED.test(tagName))
        changes.add('an end tag that closes nothing is dropped', line, `</${tagName}>`);
    } else if (!target) {
      changes.add('a tag that HTML does not allow in its place is dropped', line, `<${tagName}>`);
    } else if (attrs.some(({ name, value }) => target.get(name) !== value)) {
      changes.add(REPEATED, line);
    }
  }
}
