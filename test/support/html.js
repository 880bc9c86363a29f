import { parseFragment } from 'parse5';

function simplify(node) {
  if (node.nodeName === '#text') return node.value;
  if (node.nodeName === '#comment') return { comment: node.data };
  const name = ({ prefix, name }) => (prefix ? `${prefix}:${name}` : name);
  return {
    tag: node.nodeName,
    attrs: Object.fromEntries((node.attrs ?? []).map((each) => [name(each), each.value])),
    children: childrenOf(node),
  };
}

export function childrenOf(node) {
  return ((node.content ?? node).childNodes ?? []).map(simplify);
}

/** The nodes a browser would build, as plain data. */
export function tree(html, options) {
  return childrenOf(parseFragment(html, options));
}

export const node = (tag, attrs = {}, ...children) => ({
  tag,
  attrs,
  children: children.filter((child) => child !== ''),
});

/** Text as a parser gives it back. */
export function parsedText(text) {
  return text.toWellFormed().replaceAll('\0', '\ufffd').replace(/\r\n?/g, '\n');
}
