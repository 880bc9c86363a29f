import markdownIt from 'markdown-it';
import { isUnsafeUrl } from '../core/attributes/url-guard.ts';
import { requireMarkupPlace } from '../core/elements/open-element.ts';
import { requireKeys } from '../core/elements/options.ts';
import { raw } from '../core/elements/print.ts';
import { withoutForbiddenXml } from '../core/elements/raw-text.ts';
import { defineTag } from '../core/elements/tag.ts';
import { describe, fail } from '../core/errors.ts';
import { type Printed, requireText } from '../core/markup.ts';
import { out, XML } from '../core/state.ts';

export interface MarkdownOptions {
  /** Let raw HTML through. Only for text you wrote. */
  readonly html?: boolean | undefined;
  /** Turn single newlines into `<br>`. */
  readonly breaks?: boolean | undefined;
  /** Turn bare URLs into links. */
  readonly linkify?: boolean | undefined;
  /** Use curly quotes and dashes. */
  readonly typographer?: boolean | undefined;
}

const OPTIONS = ['html', 'breaks', 'linkify', 'typographer'];

type Parser = ReturnType<typeof markdownIt>;

export type Markdown = (text: string | null | undefined, options?: MarkdownOptions) => Printed;

/** Stops the parsing of a text that would make far more HTML than it has characters. */
class TooMuchGrowth extends Error {}

const pre = defineTag('pre');

function createParser(): Parser {
  const created = markdownIt();
  created.validateLink = (url: string) => !isUnsafeUrl(url);
  // Short rows are filled with empty cells, three tokens each, so a kilobyte can make 60,000.
  const [table] = markdownIt('zero').enable('table').block.ruler.getRules('');
  created.block.ruler.at(
    'table',
    (state, ...rest) => {
      const isTable = !!table?.(state, ...rest);
      if (isTable && state.tokens.length > 1e5 + 3 * state.src.length) throw new TooMuchGrowth();
      return isTable;
    },
    { alt: ['paragraph', 'reference'] },
  );
  return created;
}

type References = Record<string, { href: string; title: string }>;

/** Each use of a link reference repeats it, so a short text could make a huge page. */
function limitedReferences(source: string): References {
  let allowance = 1e6 + 10 * source.length;
  return new Proxy<References>(Object.create(null), {
    get(references, label: string) {
      const reference = references[label];
      if (reference) allowance -= reference.href.length + reference.title.length;
      if (allowance < 0) throw new TooMuchGrowth();
      return reference;
    },
  });
}

/** A Content Security Policy blocks `style` attributes, and `align` needs no style sheet. */
function alignColumns(tokens: ReturnType<Parser['parse']>): void {
  for (const { type, attrs } of tokens) {
    if (type !== 'th_open' && type !== 'td_open') continue;
    for (const pair of attrs ?? []) {
      const side = pair[0] === 'style' && /^text-align:(\w+)$/.exec(`${pair[1]}`)?.[1];
      if (side) pair.splice(0, 2, 'align', side);
    }
  }
}

function htmlWithinLimits(parser: Parser, source: string): string | undefined {
  const environment = { references: limitedReferences(source) };
  try {
    const tokens = parser.parse(source, environment);
    alignColumns(tokens);
    // At this depth, markdown-it drops the rest of a quote or a list.
    const deepest = (parser.options as { maxNesting: number }).maxNesting;
    const isCut = tokens.some(
      ({ type, level }) => level >= deepest - 1 && /^(?:blockquote|list_item)_open$/.test(type),
    );
    return isCut ? undefined : parser.renderer.render(tokens, parser.options, environment);
  } catch (error) {
    if (error instanceof TooMuchGrowth) return undefined;
    throw error;
  }
}

function setOptions(parser: Parser, given: MarkdownOptions, defaults: MarkdownOptions = {}): void {
  parser.set({
    html: (given.html ?? defaults.html) === true,
    breaks: !!(given.breaks ?? defaults.breaks),
    linkify: !!(given.linkify ?? defaults.linkify),
    typographer: !!(given.typographer ?? defaults.typographer),
  });
}

/** Gives a function like `markdown`, with a parser of its own for `configure` to add plugins to. */
export function createMarkdown(
  configure: (parser: Parser) => unknown,
  defaults: MarkdownOptions = {},
): Markdown {
  if (typeof configure !== 'function') {
    fail(
      'INVALID_OPTION',
      `createMarkdown() takes a function first, such as (md) => md.use(plugin), not ${describe(configure)}.`,
    );
  }
  requireKeys('createMarkdown()', defaults, OPTIONS);
  const parser = createParser();
  setOptions(parser, defaults);
  if (configure(parser) instanceof Promise)
    fail('INVALID_OPTION', 'createMarkdown() cannot wait. Await the plugin before you call it.');
  const configured = { ...parser.options };
  return (text, options = {}) => {
    requireMarkupPlace('markdown()');
    // As the callback of `map` or `each`, it is given an index.
    if (typeof options !== 'number') requireKeys('markdown()', options, OPTIONS);
    const isXml = !!(out.mode & XML);
    setOptions(parser.set({ xhtmlOut: isXml }), options, configured);
    const source = requireText(text ?? '', 'markdown()');
    const html = htmlWithinLimits(parser, source);
    // An error would let one visitor's text take the page from all the others.
    if (html === undefined) return pre(source);
    return raw(isXml ? withoutForbiddenXml(html) : html);
  };
}

let plain: Markdown | undefined;

/** Prints Markdown as HTML. Raw HTML is escaped and a link that runs script stays text. */
export function markdown(text: string | null | undefined, options: MarkdownOptions = {}): Printed {
  plain ??= createMarkdown(() => {});
  return plain(text, options);
}
