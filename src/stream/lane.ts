/** Opens once, for good. */
export class Latch {
  isOpen = false;
  #waiting: (() => void)[] | undefined;

  open(): void {
    this.isOpen = true;
    // Not at once, since a chain of these may be as long as the page.
    for (const resume of this.#waiting?.splice(0) ?? []) Promise.resolve().then(resume);
  }

  /** Only while it is shut. */
  whenOpen(resume: () => void): void {
    this.#waiting ??= [];
    this.#waiting.push(resume);
  }

  openAfter(other: Latch | undefined): void {
    if (other && !other.isOpen) other.whenOpen(() => this.open());
    else this.open();
  }
}

interface Waking {
  readonly session: { wakeSoon(): void };
}

/** What a hole knows of the reader that has reached it: the page's own, or that of a swap. */
export class Lane {
  /** What it reads cannot change afterwards. A whole page is instead read again until nothing does. */
  isSending: boolean;
  /** A whole page has come to rest, so its grooms may run. */
  mayGroom = false;
  hasSkippedGroom = false;
  /** Stands for this reading of the page, which its swaps share. */
  readonly reading: Lane;
  readonly onReady: (() => void) | undefined;
  /** Opens once the swaps above this point are whole. */
  swapsAbove: Latch | undefined;
  /** Opens once all of the page that is not in a swap has been read. */
  readonly restOfPage: Latch;
  readonly #page: Waking;

  /** A swap's lane branches off from `outer`. */
  constructor(page: Waking, isSending: boolean, outer?: Lane, onReady?: () => void) {
    this.#page = page;
    this.isSending = isSending;
    this.reading = outer?.reading ?? this;
    this.onReady = onReady;
    this.swapsAbove = outer?.swapsAbove;
    this.restOfPage = outer?.restOfPage ?? new Latch();
  }

  get isSwap(): boolean {
    return this.reading !== this;
  }

  /** Says whether the latch is shut. If so, the reader is woken when it opens. */
  waitsFor(latch: Latch | undefined): boolean {
    if (!latch || latch.isOpen) return false;
    latch.whenOpen(() => {
      this.onReady?.();
      this.#page.session.wakeSoon();
    });
    return true;
  }

  waitsForSwapsAbove(): boolean {
    const waits = this.waitsFor(this.swapsAbove);
    // Or a swap could wait for the page while the page waits for it.
    if (waits && !this.isSwap) this.restOfPage.open();
    return waits;
  }
}
