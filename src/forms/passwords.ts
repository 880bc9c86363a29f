import { fail } from '../core/errors.ts';
import { keyOf } from './names.ts';

/** Keeps passwords from sharing a name with a control that could show their value, in any form. */
export class Passwords {
  /** Most forms have no password, and need only this list. */
  readonly #filledNames: string[] = [];
  #isPassword: Map<string, boolean> | undefined;

  note(name: string, isPassword: boolean): void {
    if (!isPassword && !this.#isPassword) return void this.#filledNames.push(name);
    this.#isPassword ??= new Map(this.#filledNames.map((each) => [keyOf(each), false]));
    const key = keyOf(name);
    if (this.#isPassword.get(key) === !isPassword) {
      fail(
        'INVALID_NAME',
        `A password shares the name ${JSON.stringify(name)} with a control that fillForm() fills, which could show it. Give the password a name of its own or, if both hold it, give the text box autocomplete: 'current-password' or 'new-password'.`,
      );
    }
    this.#isPassword.set(key, isPassword);
  }
}
