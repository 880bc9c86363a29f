// What is settled once an element's content has been written.
import { enclosingTag, type OpenTag } from '../attributes/open-tag.ts';
import { fail } from '../errors.ts';
import { FOREIGN, out } from '../state.ts';
import { editAt } from '../tape/edits.ts';
import { Site } from '../tape/site.ts';
import { entries, offset, sizeBetween } from '../tape/tape.ts';
import { firstCharacter } from '../tape/text-reader.ts';
import type { Element } from './elements.ts';

const END_AND_NEWLINE = /* @__PURE__ */ new Site('>\n');

/** In HTML: refuses content in a void element, and keeps a first newline that a parser would drop. */
export function checkContent(element: Element, start: number): void {
  if (offset() === start) return;
  if (element.isVoid) {
    if (!sizeBetween(start, offset())) return;
    fail(
      'VOID_CONTENT',
      `<${element.name}> is a void element in HTML. Print its content beside it or, for XML such as a feed, use the option format: 'xml'.`,
    );
  }
  if (out.mode & FOREIGN && element.local === 'textarea') return;
  if (editAt(start)?.guardNewline?.()) return;
  const first = firstCharacter({ entries, start, end: offset(), size: 0 });
  if (first === '\n' || first === '\r') (enclosingTag() as OpenTag).ending = END_AND_NEWLINE;
}
