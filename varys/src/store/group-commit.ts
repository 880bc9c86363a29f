import { type Resolvers, withResolvers } from '../promises.ts';

const LARGEST_GROUP = 500;

/** Writes together whatever arrives in one turn, or while the last write is under way. */
export class GroupCommit<T> {
  readonly #write: (items: T[]) => Promise<void>;
  readonly #groups: { items: T[]; done: Resolvers<void> }[] = [];
  #draining: Promise<void> | undefined;

  constructor(write: (items: T[]) => Promise<void>) {
    this.#write = write;
  }

  add(item: T): Promise<void> {
    let group = this.#groups.at(-1);
    if (!group || group.items.length >= LARGEST_GROUP) {
      group = { items: [], done: withResolvers() };
      this.#groups.push(group);
    }
    group.items.push(item);
    this.#draining ??= this.#drain();
    return group.done.promise;
  }

  async settled(): Promise<void> {
    await this.#draining;
  }

  async #drain(): Promise<void> {
    await new Promise(setImmediate);
    for (let group = this.#groups.shift(); group; group = this.#groups.shift()) {
      await this.#write(group.items).then(group.done.resolve, group.done.reject);
    }
    this.#draining = undefined;
  }
}
