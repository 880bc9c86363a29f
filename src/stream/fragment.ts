import { contentOffset } from '../core/attributes/open-tag.ts';
import { writeContent } from '../core/elements/content.ts';
import { requireMarkupPlace } from '../core/elements/unusual-element.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { addEdit, rewind } from '../core/output/edits.ts';
import { out } from '../core/state.ts';
import type { Content } from '../core/types.ts';
import { dropHoles, sizeOf, takeParts, writeParts, writePlaceholder } from './parts.ts';
import { currentSession, takeHeld } from './place.ts';
import { writeScoped } from './scoped.ts';

/** Prints `content`. With the render option `fragment: name`, it is all that is printed. */
export function fragment(name: string, content: Content): Printed {
  // A script's or a style's text is made safe only as a whole.
  requireMarkupPlace('fragment()');
  const { search } = out.scope;
  search?.seen.add(`${name}`);
  if (search?.name !== `${name}`) {
    writeContent(content);
    return PRINTED;
  }
  const start = contentOffset();
  try {
    writeScoped({ search: undefined }, content);
  } catch (error) {
    rewind(start);
    throw error;
  }
  const session = currentSession();
  const parts = session ? takeHeld(session, start) : takeParts(start);
  addEdit({
    ...writePlaceholder(),
    isSelected: true,
    write() {
      session?.release(sizeOf(parts));
      writeParts(parts);
    },
    drop() {
      session?.release(sizeOf(parts));
      dropHoles(parts);
    },
  });
  return PRINTED;
}
