const MOST_LINES = 5;

/** The line of an offset. Offsets are looked up rarely, so nothing is indexed. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** Gathers changes by their cause, so that a thousand of one kind make one note. */
export class Changes {
  readonly #places = new Map<string, Set<string>>();

  add(cause: string, line: number | undefined, what?: string): void {
    const place = [what?.slice(0, 60), line && `on line ${line}`].filter(Boolean).join(' ');
    this.#places.set(cause, (this.#places.get(cause) ?? new Set<string>()).add(place));
  }

  notes(): string[] {
    return [...this.#places].map(([cause, places]) => {
      const more = places.size > MOST_LINES ? ` and ${places.size - MOST_LINES} more` : '';
      return `${cause}: ${[...places].slice(0, MOST_LINES).join(', ')}${more}.`;
    });
  }
}
