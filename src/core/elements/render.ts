import { fail, failTooDeep } from '../errors.ts';
import { Captured, type Markup } from '../markup.ts';
import { namingBothCopies } from '../other-copy.ts';
import {
  ANY,
  CAUTIOUS,
  CONTROLLED,
  enter,
  FOREIGN,
  NONCE,
  OUTSIDE,
  out,
  type Search,
  surroundings,
  WATCHED,
  XML,
} from '../state.ts';
import { forgetFrom } from '../tape/edits.ts';
import { type Mark, marks, pullMarksTo, undoMarks } from '../tape/marks.ts';
import { readBytes, readText } from '../tape/read.ts';
import { type Read, readFrom, shortenTape } from '../tape/take.ts';
import { beginPass, endPass } from '../tape/tape.ts';
import type { Content, RenderOptions } from '../types.ts';
import { withoutMarks } from '../watcher.ts';
import { writeContent } from './content.ts';
import { setLine } from './indent.ts';
import { RENDER_OPTIONS, requireKeys, type Start, startOf, withBlockOptions } from './options.ts';

/** Prints `content` after whatever a surrounding render wrote, takes it, and commits its effects. */
export function runPass<T>(start: Start, content: unknown, take: (origin: number) => T): T {
  const outer = surroundings();
  const { origin, pinned, left, uncounted, boundary, broken } = out;
  const here = beginPass(start.scope.render.maxBytes, shortenTape);
  const marked = marks.length;
  setLine(here, false);
  const { room, nestingRoom, mode, level, frame, scope } = start;
  enter({ floor: here, room, nestingRoom, mode, level, frame, scope });
  let taken: T;
  let standing: Mark[] | undefined;
  try {
    writeContent(content);
    taken = take(here);
    if (marks.length > marked) {
      // What a capture did is taken back with the element around it. Outside a render there is none.
      if (scope.mayLeaveHoles) standing = marks.splice(marked);
      else if (outer.mode & OUTSIDE) marks.length = marked;
      else pullMarksTo(here);
    }
  } catch (error) {
    undoMarks(marked);
    rethrow(error);
  } finally {
    forgetFrom(here);
    endPass(here, origin, pinned, left, uncounted);
    setLine(boundary, broken);
    enter(outer);
  }
  if (standing) commit(standing);
  return taken;
}

function commit(standing: readonly Mark[]): void {
  try {
    for (const { effect } of standing) effect.commit?.();
  } catch (error) {
    rethrow(error);
  }
}

function rethrow(error: unknown): never {
  // Helpers between elements can use up the stack before the limit is reached.
  if (error instanceof RangeError && error.message.includes('call stack')) failTooDeep(error);
  throw namingBothCopies(error);
}

function missingFragment({ names, seen, hasFound }: Search): string | undefined {
  return names.find((name) => !seen.has(name)) ?? (hasFound ? undefined : names[0]);
}

export function requireFragments(search: Search): void {
  const missing = missingFragment(search);
  if (missing === undefined) return;
  fail(
    'UNKNOWN_FRAGMENT',
    `No fragment "${missing}" was printed. Those that were: ${[...search.seen].join(', ') || 'none'}.`,
  );
}

function renderWith<T>(read: Read<T>, content: Content, options?: RenderOptions): T {
  const start = startOf(withBlockOptions(content, options));
  const { render } = start.scope;
  const taken = runPass(start, content, (origin) => {
    if (render.finisher) return render.finisher.takePage(origin) as undefined;
    if (render.search) requireFragments(render.search);
    return readFrom(origin, read);
  });
  return taken ?? (render.finisher?.readWhole(read) as T);
}

/** Renders to a string. */
export function render(content: Content, options?: RenderOptions): string {
  requireKeys('render()', options, RENDER_OPTIONS);
  return renderWith(readText, content, options);
}

/** Renders to UTF-8, in an array that shares its memory with nothing. */
export function renderBytes(content: Content, options?: RenderOptions): Uint8Array<ArrayBuffer> {
  requireKeys('renderBytes()', options, RENDER_OPTIONS);
  return renderWith(readBytes, content, options);
}

/** Renders to a `Markup` value without printing, in the format of the surrounding render. */
export function capture(content: Content): Markup {
  const around = out.mode & OUTSIDE ? startOf({}) : surroundings();
  // Nobody knows where the result will be printed, so it is made safe for anywhere.
  const mode = ANY | CAUTIOUS | (around.mode & (XML | FOREIGN | NONCE | CONTROLLED | WATCHED));
  const scope = { ...around.scope, search: undefined, mayLeaveHoles: false, sentTag: undefined };
  return new Captured(
    withoutMarks(
      runPass({ ...around, mode, scope }, content, (origin) => readFrom(origin, readText)),
    ),
    mode,
  );
}
