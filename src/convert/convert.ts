import { render } from '../core/render.ts';
import type { Content } from '../core/types.ts';
import { CallMaker, contentOf } from './calls.ts';
import { preamble, SourceWriter } from './source.ts';
import { firstDifference, type HtmlNode, parseHtml } from './tree.ts';
import { Vocabulary } from './vocabulary.ts';
import { dropIndentation } from './white-space.ts';

export interface ConvertOptions {
  /** Write a module in place of a template's body. */
  readonly module?: boolean | undefined;
  readonly keepWhitespace?: boolean | undefined;
}

export interface Conversion {
  readonly code: string;
  /** Each way in which the code's output will differ from the HTML. */
  readonly notes: readonly string[];
}

/** Caribou writes UTF-8, so any other declared encoding would garble the page. Says if there was one. */
function declareUtf8(nodes: readonly HtmlNode[]): boolean {
  let isChanged = false;
  for (const node of nodes) {
    if (node.kind !== 'element') continue;
    const isContentType = node.attributes.some(
      ({ name, value }) => name === 'http-equiv' && /^content-type$/i.test(value),
    );
    for (const attribute of node.name === 'meta' ? node.attributes : []) {
      const label =
        attribute.name === 'charset'
          ? /[\w.:-]+/
          : isContentType && attribute.name === 'content' && /(?<=charset\s*=\s*["']?)[\w.:-]+/i;
      const value = label
        ? attribute.value.replace(label, (name) => (/^utf-?8$/i.test(name) ? name : 'utf-8'))
        : attribute.value;
      isChanged ||= value !== attribute.value;
      attribute.value = value;
    }
    if (declareUtf8(node.children)) isChanged = true;
  }
  return isChanged;
}

export function convert(html: string, { module, keepWhitespace }: ConvertOptions): Conversion {
  const { nodes: parsed, isPage } = parseHtml(html);
  const nodes = keepWhitespace ? parsed : dropIndentation(parsed);
  const notes = declareUtf8(nodes)
    ? ['the declared encoding is now utf-8, which is what Caribou writes.']
    : [];
  const vocabulary = new Vocabulary();
  const maker = new CallMaker(vocabulary);
  const items = maker.items(nodes);

  // Misnested tags can build a tree that no markup gives back.
  const rendered = render(items.map(contentOf) as Content);
  const difference = firstDifference(nodes, parseHtml(rendered, isPage).nodes);
  if (difference) {
    const place = difference.in
      ? `<${difference.in.name}>${difference.in.line ? ` on line ${difference.in.line}` : ''}`
      : 'the top level';
    notes.push(
      `a browser will read ${place} differently in the output. Its tags may be misnested; check that part.`,
    );
  }

  const statements = new SourceWriter((item) => maker.statement(item)).statements(
    items,
    module ? '  ' : '',
  );
  const head = preamble(vocabulary, (from) => !!module || /svg|mathml/.test(from));
  return {
    code: head + (module ? `export default function page() {\n${statements}}\n` : statements),
    notes,
  };
}
