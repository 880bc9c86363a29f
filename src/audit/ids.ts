import type { Problem } from './findings.ts';
import type { PrintedElement, PrintedPage } from './printed-tree.ts';

/** A `template`, for its content or shadow root; undefined for the document. */
export type Tree = PrintedElement | undefined;

function idOf({ attributes }: PrintedElement): string | undefined {
  return attributes.get('id') || attributes.get('xml:id');
}

export function tokensIn(value: string | undefined): string[] {
  return value?.match(/[^\t\n\f\r ]+/g) ?? [];
}

/** The first element with each id, in each tree. */
export class Ids {
  readonly #trees = new Map<Tree, Map<string, PrintedElement>>();
  readonly #outside: ReadonlySet<string>;

  /** `outside` holds the ids of the page around a fragment. */
  constructor({ elements }: PrintedPage, outside: ReadonlySet<string>) {
    this.#outside = outside;
    for (const element of elements) {
      const id = idOf(element);
      if (!id || this.within(element.template, id)) continue;
      const known = this.#trees.get(element.template) ?? new Map();
      this.#trees.set(element.template, known.set(id, element));
    }
  }

  within(tree: Tree, id: string): PrintedElement | undefined {
    return this.#trees.get(tree)?.get(id);
  }

  /** A template's content is made to join the tree around it; a shadow root never does. */
  find(tree: Tree, id: string): PrintedElement | undefined {
    const found = this.within(tree, id);
    if (found || !tree || tree.attributes.has('shadowrootmode')) return found;
    return this.find(tree.template, id);
  }

  has(tree: Tree, id: string): boolean {
    return !!this.find(tree, id) || this.#outside.has(id);
  }
}

export function* duplicateIds({ elements }: PrintedPage, ids: Ids): Iterable<Problem> {
  for (const element of elements) {
    const id = idOf(element);
    const other = id && ids.within(element.template, id);
    if (!other || other === element) continue;
    const message = `The id ${JSON.stringify(id)} of <${element.name}> is already that of <${other.name}>. Give each its own.`;
    yield { code: 'DUPLICATE_ID', element, message, other };
  }
}
