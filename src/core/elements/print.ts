import { requireRender } from '../errors.ts';
import { type Markup, PRINTED, type Printed, requireText } from '../markup.ts';
import { out } from '../state.ts';
import { requirePortable } from '../tape/portable.ts';
import { writeVerbatim } from '../tape/tape.ts';
import type { Content } from '../types.ts';
import { argumentsMeant } from './arguments.ts';
import { writeContent } from './content.ts';
import { requireMarkupPlace } from './open-element.ts';
import { sealComment } from './raw-text.ts';

/** Prints content, escaped. */
export function print(...content: Content[]): Printed {
  requireRender('print()');
  writeContent(argumentsMeant(content));
  return PRINTED;
}

/** Prints HTML verbatim. Never give it a user's text. */
export function raw(html: string | Markup | null | undefined): Printed {
  requireRender('raw()');
  requirePortable(html, out.mode);
  writeVerbatim(requireText(html ?? '', 'raw()'));
  return PRINTED;
}

/** Prints a comment that its text cannot close. */
export function comment(text: string): Printed {
  requireMarkupPlace('comment()');
  writeVerbatim(`<!--${sealComment(requireText(text, 'comment()'), out.mode)}-->`);
  return PRINTED;
}
