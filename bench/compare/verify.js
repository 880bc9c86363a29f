import { parse } from 'parse5';

/** One line a node, leaving out only comments (hydration markers) and the order of attributes. */
function outline(parent, lines = []) {
  let text = '';
  const endText = () => {
    if (text) lines.push(JSON.stringify(text));
    text = '';
  };
  for (const node of parent.childNodes) {
    if (node.nodeName === '#text') {
      text += node.value;
    } else if (node.nodeName === '#documentType') {
      lines.push(`<!DOCTYPE ${node.name}>`);
    } else if (node.nodeName !== '#comment') {
      endText();
      const attributes = node.attrs.map(({ name, value }) => ` ${name}=${JSON.stringify(value)}`);
      lines.push(`<${node.tagName}${attributes.sort().join('')}>`);
      outline(node, lines);
      lines.push(`</${node.tagName}>`);
    }
  }
  endText();
  return lines;
}

function assertSameOutline(actual, expected, subject) {
  for (let line = 0; line < Math.max(actual.length, expected.length); line++) {
    if (actual[line] === expected[line]) continue;
    throw new Error(
      `${subject} differs from Caribou's tree:\n  expected ${expected[line]}\n  found    ${actual[line]}`,
    );
  }
}

const decoder = new TextDecoder('utf-8', { fatal: true });

/** Throws unless each renderer's string and bytes parse to the reference's tree, on every input. */
export function verify(workload, renderers, reference) {
  for (const input of workload.inputs) {
    const referenceHtml = reference.toText(input);
    const expected = outline(parse(referenceHtml));
    // Parsing is slow, and several engines agree to the letter.
    const verified = new Set([referenceHtml]);
    for (const { name, toText, toBytes } of renderers) {
      const subject = `${name} on ${workload.name}`;
      const html = toText(input);
      if (typeof html !== 'string') throw new Error(`${subject} did not return a string`);
      if (decoder.decode(toBytes(input)) !== html) {
        throw new Error(`${subject} gave bytes that differ from its string`);
      }
      if (!verified.has(html)) assertSameOutline(outline(parse(html)), expected, subject);
      verified.add(html);
    }
  }
}
