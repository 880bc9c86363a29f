import { out, type Render } from '../core/state.ts';
import { checkSize } from '../core/tape/tape.ts';
import type { Lane } from './lane.ts';
import { Session, type WaitOptions } from './session.ts';

/** What a render that has holes keeps from one pass to the next. */
export class Page {
  readonly render: Render;
  /** Absent in a render that cannot wait. */
  readonly waitOptions: WaitOptions | undefined;
  /** A wait stands above what its first pass prints next. */
  isBelowWait = false;
  /** Counts the calls that may change a place which has been read. */
  changes = 0;
  /** Made by the first wait. */
  startedSession: Session | undefined;
  #owned: Map<unknown, unknown> | undefined;
  #endings: ((reading: Lane | undefined) => void)[] | undefined;
  #held = 0;

  constructor(render: Render, waitOptions?: WaitOptions) {
    this.render = render;
    this.waitOptions = waitOptions;
  }

  get session(): Session {
    this.startedSession ??= new Session(this.waitOptions ?? {});
    return this.startedSession;
  }

  /** Whoever asks for a fragment inserts it whole, and may not run its scripts. */
  get maySwap(): boolean {
    return this.waitOptions?.swaps !== false && !this.render.search;
  }

  /** This render's instance of a class, made when it is first asked for. */
  own<T>(Kind: new () => T): T {
    this.#owned ??= new Map();
    return (this.#owned.get(Kind) ?? this.#owned.set(Kind, new Kind()).get(Kind)) as T;
  }

  /** Runs `task` once all of the page has been read. If that throws, the render fails. */
  atEnd(task: (reading: Lane | undefined) => void): void {
    this.#endings ??= [];
    this.#endings.push(task);
  }

  protected runEndings(reading: Lane | undefined): void {
    for (const task of this.#endings ?? []) task(reading);
  }

  /** Counts rendered output against maxBytes until they are released. */
  hold(size: number): void {
    checkSize(this.#held + size, this.render.maxBytes);
    this.#held += size;
  }

  release(size: number): void {
    this.#held -= size;
  }

  /** Whether lists should stop reading ahead, which could pass maxBytes for no need. */
  get isCrowded(): boolean {
    return 2 * this.#held > this.render.maxBytes;
  }
}

/** Undefined in a render that cannot wait, until it leaves a hole. */
export function currentPage(): Page | undefined {
  return out.scope.render.finisher as Page | undefined;
}

export function canWaitHere(): boolean {
  return out.scope.mayLeaveHoles && !!currentPage()?.waitOptions;
}
