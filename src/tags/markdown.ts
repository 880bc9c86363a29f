import markdownIt from 'markdown-it';
import { type Printed, requireText } from '../core/markup.ts';
import { raw } from '../core/print.ts';
import { withoutForbiddenXml } from '../core/raw-text.ts';
import { out, XML } from '../core/state.ts';
import { requireMarkupPlace } from '../core/unusual-element.ts';
import { isUnsafeUrl } from '../core/url-guard.ts';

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

let parser: ReturnType<typeof markdownIt> | undefined;

/** Prints Markdown as HTML. Raw HTML is escaped and a link that runs script stays text. */
export function markdown(text: string | null | undefined, options: MarkdownOptions = {}): Printed {
  requireMarkupPlace('markdown()');
  const isXml = !!(out.mode & XML);
  parser ??= Object.assign(markdownIt(), { validateLink: (url: string) => !isUnsafeUrl(url) });
  parser.set({
    html: options.html === true,
    breaks: !!options.breaks,
    linkify: !!options.linkify,
    typographer: !!options.typographer,
    xhtmlOut: isXml,
  });
  const html = parser.render(requireText(text ?? '', 'markdown()'));
  return raw(isXml ? withoutForbiddenXml(html) : html);
}
