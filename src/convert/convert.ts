import { render } from '../core/elements/render.ts';
import { fail } from '../core/errors.ts';
import type { Content } from '../core/types.ts';
import { CallMaker, contentOf } from './calls.ts';
import { declareUtf8 } from './declarations.ts';
import { type HtmlParse, parseHtml } from './html.ts';
import { Changes, lineAt } from './notes.ts';
import { reportRepairs } from './repairs.ts';
import { preamble, SourceWriter } from './source.ts';
import { firstDifference, forEachElement, type HtmlNode } from './tree.ts';
import { Vocabulary } from './vocabulary.ts';
import { dropIndentation, dropXmlIndentation } from './white-space.ts';
import { looksLikeXml, Malformed, parseXml } from './xml.ts';

export interface ConvertOptions {
  /** Write a module in place of a template's body. */
  readonly module?: boolean | undefined;
  readonly keepWhitespace?: boolean | undefined;
  /** The input's name, whose ending may say that it is XML. */
  readonly file?: string | undefined;
}

export interface Conversion {
  readonly code: string;
  /** Each way in which the code's output will differ from the HTML. */
  readonly notes: readonly string[];
}

interface Reading {
  readonly format: 'html' | 'xml';
  readonly nodes: HtmlNode[];
  readonly notes: string[];
  readonly parse?: HtmlParse;
  /** Reads the output in the way that the input was read. */
  reread(output: string): HtmlNode[];
}

function normaliseNewlines(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

function read(source: string, file: string | undefined): Reading {
  const notes: string[] = [];
  if (looksLikeXml(source, file)) {
    try {
      const nodes = parseXml(source);
      notes.push(
        "this was read as XML. To write XML again, render it with format: 'xml', or --xml.",
      );
      return { format: 'xml', nodes, notes, reread: parseXml };
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      notes.push(`this is not well-formed XML (${error.message}), so it was read as HTML.`);
    }
  }
  const { nodes, isPage, parse } = parseHtml(source);
  return {
    format: 'html',
    nodes,
    notes,
    parse,
    reread: (output) => parseHtml(output, isPage).nodes,
  };
}

/** In attributes and in code, HTML output has a bare carriage return, which parsers normalise. */
function normaliseCarriageReturns(nodes: readonly HtmlNode[], changes: Changes): void {
  forEachElement(nodes, ({ name, line, attributes, children }) => {
    const normalise = (text: string): string => {
      if (text.includes('\r'))
        changes.add(
          'a carriage return (&#13;) becomes a line feed, as HTML normalises it',
          line,
          `<${name}>`,
        );
      return normaliseNewlines(text);
    };
    for (const attribute of attributes) attribute.value = normalise(attribute.value);
    for (const child of /^(?:script|style)$/.test(name) ? children : []) {
      if (child.kind === 'text') child.text = normalise(child.text);
    }
  });
}

export function convert(
  text: string,
  { module, keepWhitespace, file }: ConvertOptions,
): Conversion {
  // A parser would drop it without a word.
  if (text.includes('\0')) {
    fail(
      'ENCODING',
      `Line ${lineAt(text, text.indexOf('\0'))} holds a NUL character. Remove it, or name the input's encoding, as in --encoding utf-16le.`,
    );
  }
  const { format, nodes: parsed, notes, parse, reread } = read(normaliseNewlines(text), file);
  const tidy = format === 'xml' ? dropXmlIndentation : dropIndentation;
  const nodes = keepWhitespace ? parsed : tidy(parsed);
  if (declareUtf8(nodes))
    notes.push('the declared encoding is now utf-8, which is what Caribou writes.');
  const changes = new Changes();
  if (format === 'html') normaliseCarriageReturns(nodes, changes);
  const vocabulary = new Vocabulary();
  const maker = new CallMaker(vocabulary, format);
  const items = maker.items(nodes);

  // Misnested tags can build a tree that no markup gives back.
  const difference = firstDifference(
    nodes,
    reread(render(items.map(contentOf) as Content, { format })),
  );
  if (difference) {
    const place = difference.in
      ? `<${difference.in.name}>${difference.in.line ? ` on line ${difference.in.line}` : ''}`
      : 'the top level';
    const cause =
      format === 'xml' ? 'It may hold something that XML forbids' : 'Its tags may be misnested';
    notes.push(
      `a browser will read ${place} differently in the output. ${cause}; check that part.`,
    );
  }
  if (parse) reportRepairs(parse, changes, difference?.in?.line);
  notes.push(...changes.notes());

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
