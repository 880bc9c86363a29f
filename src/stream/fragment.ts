import { writeContent } from '../core/elements/content.ts';
import { requireMarkupPlace } from '../core/elements/open-element.ts';
import { writeWhole } from '../core/elements/scoped.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { out } from '../core/state.ts';
import { LOOSE, type Site } from '../core/tape/site.ts';
import { offset } from '../core/tape/tape.ts';
import type { Content } from '../core/types.ts';
import { Found } from './call-site.ts';
import { openPage } from './finisher.ts';
import { takeParts, writeParts } from './parts.ts';

/** Prints `content`. With the render option `fragment`, those named are all that is printed. */
export function fragment(name: string, content: Content): Printed {
  // A script's or a style's text is made safe only as a whole.
  requireMarkupPlace('fragment()');
  const { search, render } = out.scope;
  // One that stands inside another that was asked for is printed with it.
  render.search?.seen.add(`${name}`);
  if (!search?.names.includes(`${name}`)) {
    writeContent(content);
    return PRINTED;
  }
  const start = offset();
  writeWhole({ ...out.scope, search: undefined }, content);
  const page = openPage();
  const parts = takeParts(page, start);
  new Found(() => writeParts(page, parts)).place(LOOSE[0] as Site, ' ');
  return PRINTED;
}
