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
/** Form controls go through `scope.filler`. */
export const FILLING: number = 4096;
/** Every element goes through `scope.auditor`. */
export const AUDIT: number = 8192;

/** One template call in progress. */
export interface Frame {
  readonly owner: object;
  readonly name: string;
  readonly parent: Frame | undefined;
}

/** What rarely changes during a render. Never mutated, so it can be kept and resumed. */
export interface Scope {
  readonly nonce: string | undefined;
  readonly indentWidth: number;
  readonly maxDepth: number;
  readonly maxBytes: number;
  /** The fragment being looked for. Everything printed meanwhile will be dropped. */
  readonly search: { readonly name: string; readonly seen: Set<string> } | undefined;
  /** Present in a render that can wait. */
  readonly waits: Waits | undefined;
  readonly provided: Provided | undefined;
  /** In a deferred block, the open tag around it. */
  readonly sentTag: object | undefined;
  /** Each is an `Interceptor`, which the layers above set together with its mode. */
  readonly filler: object | undefined;
  readonly auditor: object | undefined;
}

/** What elements ask of the layer that waits for data. */
export interface Waits {
  /** If the output from `start` on holds a wait, removes it, to `finish` once it is whole. */
  postpone(start: number, finish: (html: string) => void): boolean;
  /** Keeps the first newline of content that starts with a wait. */
  guardNewline(contentStart: number): void;
}

/** The value of one context. */
export interface Provided {
  readonly context: object;
  readonly value: unknown;
  readonly outer: Provided | undefined;
}

/** What holds for a stretch of content, and is put back after it. */
export interface Surroundings {
  /** Offset of the enclosing element's open tag, or -1. */
  open: number;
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

/** How far the output has come. Only `output/` changes this. */
export interface Progress {
  /** Write position in the scratch buffer. */
  pos: number;
  /** Offset of the scratch buffer's first byte. Offsets count spilled bytes too. */
  base: number;
  /** Offset at which this pass began. */
  origin: number;
  /** What the output will be longer than the buffer says, once its edits apply. */
  growth: number;
  /** Bytes that `attr` has put into tags after they were written. */
  inserted: number;
}

export interface State extends Surroundings, Progress {
  /** The last offset at which white space would not show. */
  boundary: number;
  /** Whether a child of the enclosing element began on a line of its own. */
  broken: boolean;
}

export const DEFAULT_SCOPE: Scope = {
  nonce: undefined,
  indentWidth: 2,
  maxDepth: 1000,
  maxBytes: 268_435_456,
  search: undefined,
  waits: undefined,
  provided: undefined,
  sentTag: undefined,
  filler: undefined,
  auditor: undefined,
};

/** The render in progress. Blocks are synchronous, so one object serves every request. */
export const out: State = {
  pos: 0,
  base: 0,
  origin: 0,
  growth: 0,
  inserted: 0,
  open: -1,
  room: 0,
  nestingRoom: 0,
  mode: OUTSIDE,
  level: 0,
  boundary: -1,
  broken: false,
  frame: undefined,
  scope: DEFAULT_SCOPE,
};

/** Saves the state. Whoever then changes some of it calls `enter` with this, in a `finally`. */
export function surroundings(): Surroundings {
  const { open, room, nestingRoom, mode, level, frame, scope } = out;
  return { open, room, nestingRoom, mode, level, frame, scope };
}

export function enter(saved: Surroundings): void {
  enterElement(saved.open, saved.room, saved.mode);
  out.nestingRoom = saved.nestingRoom;
  out.level = saved.level;
  out.frame = saved.frame;
  out.scope = saved.scope;
}

/** The part of `enter` that an ordinary element changes, for code that runs once a tag. */
export function enterElement(open: number, room: number, mode: number): void {
  out.open = open;
  out.room = room;
  out.mode = mode;
}

/** Names of the templates being shown, outermost first. */
export function templatePath(): string[] {
  const path: string[] = [];
  for (let frame = out.frame; frame; frame = frame.parent) path.push(frame.name);
  return path.reverse();
}
