// Turns what a cached block printed into the steps of an entry.
import { SCRIPT, STYLE } from '../core/state.ts';
import { isNothing } from '../core/values.ts';
import { printingKey } from '../outlets/call.ts';
import { type Part, piecesOf } from '../stream/holes.ts';
import type { SavedCall, Step } from './entry.ts';
import type { NonceFinder } from './nonce.ts';
import { Note } from './recording.ts';

const SIGNS: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

/** The text that was printed as this HTML, if it is no more than that. */
function textOf([html = '', ...more]: readonly Step[], mode: number): string | undefined {
  if (typeof html !== 'string' || more.length || mode & SCRIPT) return undefined;
  if (mode & STYLE) return html;
  if (/[<>]|&(?!amp;|lt;|gt;)/.test(html)) return undefined;
  return html.replace(/&\w+;/g, (entity) => SIGNS[entity] as string);
}

function contentOf(note: Note, nonce: NonceFinder | undefined): SavedCall['content'] {
  const { content, kind } = note.call;
  if (note.isText) return isNothing(content) ? null : `${content}`;
  const { mode, parts } = note.printed();
  const steps = stepsOf(parts, nonce);
  const text = kind === 'into' ? textOf(steps, mode) : undefined;
  // The empty string would also turn off an outlet's fallback.
  return text === undefined ? { mode, steps } : text || null;
}

/** Throws if they hold something that is not finished, or that another page may not want. */
export function stepsOf(parts: readonly Part[], nonce: NonceFinder | undefined): Step[] {
  const steps: Step[] = [];
  const checked = (text: string): string => {
    if (nonce?.isIn(text)) throw new Error('It holds the nonce.');
    return text;
  };
  let html = '';
  const saveHtml = (): void => {
    for (const [index, text] of (nonce ? html.split(nonce.attribute) : [html]).entries()) {
      if (index) steps.push(null);
      if (text) steps.push(checked(text));
    }
    html = '';
  };
  for (const piece of piecesOf(parts)) {
    if (typeof piece === 'string') {
      html += piece;
      continue;
    }
    if (!(piece instanceof Note)) throw new Error('It holds a hole.');
    saveHtml();
    const { call, site } = piece;
    const content = contentOf(piece, nonce);
    checked(`${call.name} ${call.key} ${typeof content === 'string' && content}`);
    steps.push({ ...call, mode: printingKey(site.around.mode), content });
  }
  saveHtml();
  return steps;
}
