// The error that development shows in the browser.
import { renderBytes } from '../../core/elements/render.ts';
import { describe } from '../../core/errors.ts';
import type { Block } from '../../core/types.ts';
import type { Bytes } from '../../stream/render.ts';
import { showExcerpt } from '../../syntax/excerpts.ts';
import { doctype } from '../../tags/extended.ts';
import {
  body,
  details,
  h1,
  head,
  html,
  meta,
  p,
  pre,
  section,
  summary,
  title,
} from '../../tags/generated/html.ts';
import { explainAnyError } from '../../views/explain.ts';

export const STYLE = `#caribou-error { position: fixed; inset: 0; z-index: 2147483647; overflow: auto; margin: 0;
  padding: 1rem max(1rem, 50vw - 30rem); font: 1rem/1.5 system-ui; color-scheme: light dark; color: CanvasText; background: Canvas }
#caribou-error h1 { font: 600 1.4rem/1.3 system-ui; margin: 1rem 0 }
#caribou-error pre { margin: 1rem 0; padding: 1rem; font: .875rem/1.5 ui-monospace, monospace; white-space: pre-wrap;
  overflow-wrap: anywhere; background: #8882; border-left: 4px solid #d33 }`;

const HEADING = 'This page could not be rendered';

// biome-ignore lint/suspicious/noControlCharactersInRegex: tools colour their messages for a terminal
const COLOURS = /\x1b\[[\d;]*m/g;

function describeError(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : describe(error);
  // Vite gives the code apart from the message.
  const { frame } = error as { frame?: unknown };
  if (typeof frame === 'string') return `${error}\n${frame}`;
  return String(showExcerpt(explainAnyError(error), true));
}

function panel(error: unknown): void {
  const frames = error instanceof Error && error.stack?.match(/^ {4}at .*/gm);
  section({ id: 'caribou-error' }, () => {
    h1(HEADING);
    pre(describeError(error).replace(COLOURS, ''));
    p('It refreshes when you save a fix.');
    if (frames)
      details(
        () => summary('Stack'),
        () => pre(frames.map((frame) => frame.trim()).join('\n')),
      );
  });
}

/** Covers the part of a stream that was sent. */
export function errorPanel(error: unknown): Bytes {
  return renderBytes(() => panel(error));
}

export function ownPage(heading: string, content: Block): Bytes {
  return renderBytes(() => {
    doctype();
    html({ lang: 'en' }, () => {
      head(() => {
        meta({ name: 'viewport', content: 'width=device-width, initial-scale=1' });
        title(heading);
      });
      body(content);
    });
  });
}

export function errorPage(error: unknown): Bytes {
  return ownPage(HEADING, () => panel(error));
}
