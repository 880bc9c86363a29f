import { resolve } from 'node:path';
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  parseDocument,
  visit,
} from 'yaml';
import { durationDoubt } from '../duration.ts';
import { messageOf, VarysError } from '../errors.ts';
import { escapeBetween } from '../store/address.ts';
import { placeIn, readTextFile } from '../text-file.ts';
import { Scalar, settingsOf } from './scalars.ts';
import { type Config, configSchema } from './schema.ts';

type Path = readonly PropertyKey[];

const DURATION_KEYS = /^(?:schedule|deadline|stale_after|repeat)$/;

/** A configuration file that has been read and checked, and can point at its own lines. */
export class ConfigFile {
  readonly config: Config;
  readonly path: string;
  /** It has no key, as while an editor or a deployment is still writing it. */
  readonly isEmpty: boolean;
  /** The values that came from the environment. */
  readonly secrets: string[] = [];
  /** What is accepted but may not be meant, each with its line. */
  readonly doubts: string[] = [];
  readonly #file: string;
  readonly #text: string;
  readonly #document: Document;

  constructor(file: string) {
    this.#file = file;
    this.path = resolve(file);
    this.#text = readTextFile(file);
    this.#document = parseDocument(this.#text, { merge: true, prettyErrors: false });
    const [syntaxError] = this.#document.errors;
    if (syntaxError) {
      const hint = /alias|flow-map/i.test(syntaxError.message)
        ? '. Put a value that holds * or { in quotes'
        : '';
      this.#failAt(syntaxError.pos[0], syntaxError.message + hint);
    }
    this.#keepAsTyped();
    const values = this.#values();
    this.isEmpty = !Object.keys(values ?? {}).length;
    const { data, error } = configSchema.safeParse(values);
    // A misspelt key explains the missing one, so it is told first.
    const unknown = error?.issues.find((issue) => issue.code === 'unrecognized_keys');
    if (unknown) this.fail([...unknown.path, unknown.keys[0] ?? ''], 'unknown key');
    this.config = data ?? this.fail(error.issues[0]?.path ?? [], error.issues[0]?.message ?? '');
  }

  fail(path: Path, message: string): never {
    let node: unknown = this.#document.contents;
    let offset = 0;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.#document);
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
        : undefined;
      const item = isSeq(node) ? node.items[Number(step)] : undefined;
      const marker = pair?.key ?? item;
      if (!isNode(marker)) continue;
      offset = marker.range?.[0] ?? offset;
      node = pair ? pair.value : item;
    }
    return this.#failAt(offset, `${path.join('.') || 'the file'}: ${message}`);
  }

  #failAt(offset: number, message: string): never {
    // No code frame, since the lines nearby may hold passwords and this goes to a log.
    throw new VarysError(`${placeIn(this.#file, this.#text, offset)}: ${message}`);
  }

  #values(): unknown {
    try {
      return settingsOf(this.#document.toJS());
    } catch (error) {
      return this.#failAt(0, messageOf(error));
    }
  }

  #keepAsTyped(): void {
    visit(this.#document, {
      Scalar: (role, node, parents) => {
        const offset = node.range?.[0] ?? 0;
        const { value, source = '', tag, comment } = node;
        if (tag?.startsWith('!'))
          this.#failAt(offset, 'YAML drops a word that starts with !. Put the value in quotes');
        if (role === 'key') {
          // A symbol is the merge key.
          if (typeof value !== 'symbol') node.value = source;
          return;
        }
        if (
          value === null &&
          !source &&
          /^[^\s#]/.test(comment ?? '') &&
          /^[ \t]*#/.test(this.#text.slice(offset, offset + 80))
        )
          this.#failAt(
            offset,
            'YAML reads this as a comment. Put it in quotes, or a space after the #',
          );
        const pair = parents.length === 3 ? parents[2] : undefined;
        const isStore = isPair(pair) && String(pair.key) === 'store';
        const text = this.#withEnvironment(source, offset, isStore);
        const keys = parents.filter(isPair).map(({ key }) => String(key));
        if (!keys.includes('input')) this.#noteDoubt(keys.at(-1) ?? '', text, offset);
        node.value = new Scalar(text, value, node.type !== 'PLAIN' || !!tag);
      },
    });
  }

  #noteDoubt(key: string, text: string, offset: number): void {
    if (!DURATION_KEYS.test(key)) return;
    const doubt = durationDoubt(text);
    if (doubt) this.doubts.push(`${placeIn(this.#file, this.#text, offset)}: ${key}: ${doubt}.`);
  }

  /** `${NAME}` in a value is an environment variable, and `$${` a plain `${`. */
  #withEnvironment(text: string, offset: number, isStore: boolean): string {
    const parts = text.split(/(\$\$\{|\$\{\w+\})/);
    return parts.reduce((before, part, index) => {
      if (index % 2 === 0) return before + part;
      if (part === '$${') return `${before}\${`;
      const name = part.slice(2, -1);
      const value =
        process.env[name] ?? this.#failAt(offset, `the environment variable ${name} is not set`);
      this.secrets.push(value);
      return (
        before + (isStore ? escapeBetween(before, value, parts.slice(index + 1).join('')) : value)
      );
    }, '');
  }
}
