import type { Run } from './tape/tape.ts';

// The bits of `out.mode` say how a parser will read the next byte, and so which rules apply.
/** Always set, so that a mask can select every mode. */
export const ANY: number = 1;
export const OUTSIDE: number = 2;
export const XML: number = 4;
export const INDENT: number = 8;
/** Inside SVG or MathML, where `script`, `style` and `title` hold ordinary escaped text. */
export const FOREIGN: number = 16;
/** Somewhere a parser may not treat `style` as raw text or a comment as a comment. */
export const CAUTIOUS: number = 32;
export const SCRIPT: number = 64;
export const STYLE: number = 128;
/** Inside an element that can hold no other element. */
export const TEXT_ONLY: number = 256;
/** Where a script cannot reach, or would change how the parser reads what follows. */
export const INERT: number = 512;
/** With FOREIGN: MathML rather than SVG. */
export const MATH: number = 1024;
/** The render has a nonce, which some elements must carry. */
export const NONCE: number = 2048;
/** Form controls take their state from the scope: see `elements/controls/`. */
export const CONTROLLED: number = 4096;
/** Every element goes through the scope's `Watcher`. */
export const WATCHED: number = 8192;

/** One template call in progress. */
export interface Frame {
  readonly owner: object;
  readonly name: string;
  readonly parent: Frame | undefined;
  /** Present if it is not the one that `name` finds. */
  readonly template?: (this: object, ...args: unknown[]) => unknown;
}

/** What all the passes of one render share. */
export interface Render {
  readonly nonce: string | undefined;
  readonly isXml: boolean;
  readonly indentWidth: number;
  readonly maxDepth: number;
  readonly maxBytes: number;
  readonly search: Search | undefined;
  /** Whether it gives only a part of a page. */
  readonly isPartial: boolean;
  /** Where it was started, if that was inside another render. */
  readonly outer: Pick<Surroundings, 'frame' | 'scope'> | undefined;
  /** Set by the first call that needs one, so that other pages and bundles do without. */
  finisher: Finisher | undefined;
}

/** The fragments that a render was asked for. */
export interface Search {
  readonly names: readonly string[];
  readonly seen: Set<string>;
  hasFound: boolean;
}

/** Finishes output that has holes, whose content is printed later. */
export interface Finisher {
  /** If the output from `start` on has a hole, removes it. The result leaves a hole that `finish` fills once it is whole. */
  takeIfUnfinished(
    start: number,
  ): ((finish: (html: string) => void, isGroomed: boolean) => void) | undefined;
  /** Takes what the first pass printed from `origin` on. */
  takePage(origin: number): void;
  /** The page, unless data is awaited. */
  readWhole<T>(read: (runs: readonly Run[], render: Render) => T): T | undefined;
}

/** What rarely changes during a render. Never mutated, so it can be kept and resumed. */
export interface Scope {
  readonly render: Render;
  /** Present while fragments are looked for. Everything printed meanwhile will be dropped. */
  readonly search: Search | undefined;
  /** False where output has to be whole at once, as in a capture. */
  readonly mayLeaveHoles: boolean;
  /** In content that is printed later, the open tag around it. */
  readonly sentTag: object | undefined;
  /** The values of keys that follow the call, and of those that follow the place in the page. */
  readonly ofCall: Binding | undefined;
  readonly ofPlace: Binding | undefined;
}

/** The value of one `ScopeKey`. */
export interface Binding {
  readonly key: { readonly id: number };
  readonly value: unknown;
  readonly outer: Binding | undefined;
}

/** What holds for a stretch of content, and is put back after it. */
export interface Surroundings {
  /** A tag that starts before this offset is out of reach. */
  floor: number;
  /** Elements that may still nest. */
  room: number;
  /** Templates and waits that may still nest. */
  nestingRoom: number;
  mode: number;
  /** Indentation level. */
  level: number;
  frame: Frame | undefined;
  scope: Scope;
}

/** How far the output has come. Only `tape/` changes this. */
export interface Progress {
  /** The tape's length. */
  end: number;
  /** Offset at which this pass began. */
  origin: number;
  /** No entry before this offset may move. */
  pinned: number;
  /** How many more characters this pass may print. Bytes are counted when the tape is read. */
  left: number;
  /** Characters that do not count as printed, such as those that `attr` has put into tags. */
  uncounted: number;
}

/** The most that one pass can print, whatever maxBytes is. It keeps `left` a small integer. */
export const MOST_BYTES: number = 2 ** 31 - 1;

export interface State extends Surroundings, Progress {
  /** The last offset at which white space would not show. */
  boundary: number;
  /** Whether a child of the enclosing element began on a line of its own. */
  broken: boolean;
}

export const DEFAULT_RENDER: Render = {
  nonce: undefined,
  isXml: false,
  indentWidth: 2,
  maxDepth: 1000,
  maxBytes: 268_435_456,
  search: undefined,
  isPartial: false,
  outer: undefined,
  finisher: undefined,
};

/** The scope in which a render starts. */
export function scopeOf(render: Render): Scope {
  return {
    render,
    search: render.search,
    mayLeaveHoles: true,
    sentTag: undefined,
    ofCall: undefined,
    ofPlace: undefined,
  };
}

/** A scope that nothing else has seen yet. */
export type NewScope = { -readonly [Name in keyof Scope]: Scope[Name] };

/** Spelt out, since a spread costs several times as much. */
export function copyOfScope(scope: Scope): NewScope {
  const { render, search, mayLeaveHoles, sentTag, ofCall, ofPlace } = scope;
  return { render, search, mayLeaveHoles, sentTag, ofCall, ofPlace };
}

/** The render in progress. Blocks are synchronous, so one object serves every request. */
export const out: State = {
  end: 0,
  origin: 0,
  pinned: 0,
  left: 0,
  uncounted: 0,
  floor: 0,
  room: 0,
  nestingRoom: 0,
  mode: OUTSIDE,
  level: 0,
  boundary: -1,
  broken: false,
  frame: undefined,
  scope: /* @__PURE__ */ scopeOf(DEFAULT_RENDER),
};

/** Saves the state. Whoever then changes some of it calls `enter` with this, in a `finally`. */
export function surroundings(): Surroundings {
  const { floor, room, nestingRoom, mode, level, frame, scope } = out;
  return { floor, room, nestingRoom, mode, level, frame, scope };
}

export function enter(saved: Surroundings): void {
  out.floor = saved.floor;
  out.room = saved.room;
  out.mode = saved.mode;
  out.nestingRoom = saved.nestingRoom;
  out.level = saved.level;
  out.frame = saved.frame;
  out.scope = saved.scope;
}

/** Puts the enclosing element's tag out of reach. */
export function leaveElement(): void {
  out.floor = out.end;
  if (out.scope.sentTag) out.scope = { ...out.scope, sentTag: undefined };
}

/** Names of the templates being shown, outermost first. */
export function templatePath(): string[] {
  const path: string[] = [];
  for (let frame = out.frame; frame; frame = frame.parent) path.push(frame.name);
  return path.reverse();
}
