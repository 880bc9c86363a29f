import { contentOffset } from '../core/attributes/open-tag.ts';
import { writeContent } from '../core/elements/content.ts';
import { writeWhole } from '../core/elements/scoped.ts';
import { requireMarkupPlace } from '../core/elements/unusual-element.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { addEdit } from '../core/output/edits.ts';
import { out } from '../core/state.ts';
import type { Content } from '../core/types.ts';
import { openPage } from './finisher.ts';
import { takeParts, writeParts, writePlaceholder } from './parts.ts';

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
  const start = contentOffset();
  writeWhole({ ...out.scope, search: undefined }, content);
  const page = openPage();
  const parts = takeParts(page, start);
  addEdit({ ...writePlaceholder(), isSelected: true, write: () => writeParts(page, parts) });
  return PRINTED;
}
