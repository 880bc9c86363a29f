// Files a form's errors under the names of its controls.
import { describe, fail } from '../core/errors.ts';
import { isNothing, isPlainObject } from '../core/values.ts';
import { isIndex, stepsOf } from './names.ts';

/** An issue, as any Standard Schema validator reports one. */
interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | undefined;
}

interface MessagesByName {
  readonly [name: string]: string | readonly string[] | MessagesByName | false | null | undefined;
}

/** Standard Schema issues, something that has them as `issues`, or messages by name. */
export type FormErrors = readonly Issue[] | { readonly issues: readonly Issue[] } | MessagesByName;

const DEEPEST = 32;

function failErrors(found: unknown): never {
  return fail(
    'INVALID_OPTION',
    `The errors of fillForm() are issues, as in [{ message, path }], or messages by name, as in { email: 'Required' }. Found ${describe(found)}.`,
  );
}

function isIssue(value: unknown): value is Issue {
  const issue = value as Issue | null | undefined;
  return typeof issue?.message === 'string' && Array.isArray(issue.path ?? []);
}

function keyOf(name: string): string {
  return stepsOf(name).filter(Boolean).join('.');
}

function append(lists: Map<string, string[]>, key: string, message: string): void {
  if (!lists.get(key)?.push(message)) lists.set(key, [message]);
}

export class Messages {
  readonly #own = new Map<string, string[]>();
  readonly #withItems = new Map<string, string[]>();

  constructor(errors: unknown) {
    if (errors == null) return;
    const issues = Array.isArray(errors) ? errors : (errors as { issues?: unknown }).issues;
    // A form may have a field named `issues`.
    if (Array.isArray(issues) && issues.every(isIssue)) {
      for (const { path, message } of issues) {
        const keys = path?.map((step) => String(typeof step === 'object' ? step?.key : step));
        this.#add(keys?.join('.') ?? '', message);
      }
    } else if (isPlainObject(errors)) {
      this.#addByName('', errors, 0);
    } else {
      failErrors(Array.isArray(errors) ? errors.find((each) => !isIssue(each)) : errors);
    }
  }

  #addByName(name: string, found: unknown, depth: number): void {
    if (depth > DEEPEST)
      fail('INVALID_OPTION', `The errors of fillForm() nest more than ${DEEPEST} deep.`);
    if (typeof found === 'string') {
      if (found) this.#add(name, found);
    } else if (Array.isArray(found) || isPlainObject(found)) {
      for (const [key, each] of Object.entries(found)) {
        const isMessage = Array.isArray(found) && typeof each === 'string';
        this.#addByName(isMessage ? name : `${name}.${key}`, each, depth + 1);
      }
    } else if (!isNothing(found) || found === true) {
      failErrors(found);
    }
  }

  #add(name: string, message: string): void {
    const key = keyOf(name);
    append(this.#own, key, message);
    append(this.#withItems, key, message);
    const dot = key.lastIndexOf('.');
    if (dot > 0 && isIndex(key.slice(dot + 1))) append(this.#withItems, key.slice(0, dot), message);
  }

  /** The messages for a name, and for the items of the list that it names. */
  about(name: string): readonly string[] {
    return this.#withItems.get(keyOf(name)) ?? [];
  }

  /** Whether there is one for the control at `index` among several of one name, or for them all. */
  concernItem(name: string, index: number): boolean {
    const item = name.includes('[]') ? name.replace('[]', `[${index}]`) : `${name}.${index}`;
    return this.#own.has(keyOf(name)) || this.#own.has(keyOf(item));
  }
}
