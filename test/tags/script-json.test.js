import { render } from 'caribou';
import { javascript, json } from 'caribou/extended';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

class Account {
  #balance = 5;
  get balance() {
    return this.#balance;
  }
}
class Point {
  x = 1;
}

test.each(
  [
    [new Set(['a']), 'an instance of Set'],
    [new Map([['a', 1]]), 'an instance of Map'],
    [new WeakMap(), 'an instance of WeakMap'],
    [Promise.resolve(1), 'an instance of Promise'],
    [/a/, 'an instance of RegExp'],
    [Object.assign(new Error('down'), { status: 500 }), 'an instance of Error'],
    [new URLSearchParams('a=1'), 'an instance of URLSearchParams'],
    [new Headers({ a: '1' }), 'an instance of Headers'],
    [new Blob(['a']), 'an instance of Blob'],
    [Uint8Array.of(1), 'an instance of Uint8Array'],
    [new ArrayBuffer(1), 'an instance of ArrayBuffer'],
    [new Account(), 'an instance of Account'],
    [[1].values(), ''],
    [(async function* () {})(), ''],
    [{ toJSON: () => new Set() }, 'an instance of Set'],
    [() => {}, 'a function'],
    [Symbol('a'), 'Symbol(a)'],
    [1n, 'a BigInt'],
    [Number.NaN, 'NaN'],
    [Number.NEGATIVE_INFINITY, '-Infinity'],
    [new Date(Number.NaN), 'an invalid Date'],
  ].map(([value, name]) => [name, () => value]),
)('what JSON would lose is refused, with its path (%#: %s)', (name, make) => {
  const nested = { before: { a: [{}] }, users: [{}, { 'the roles': make() }] };
  for (const [block, start] of [
    [() => json(make()), 'In json(), value'],
    [() => json(nested), 'In json(), value.users[1]["the roles"]'],
    [() => javascript`f(${1}, ${[make()]})`, 'In hole 2 of javascript``, value[0]'],
  ]) {
    const { code, message } = thrown(() => render(block));
    expect(code).toBe('INVALID_CONTENT');
    expect(message).toContain(`${start} is ${name}`);
  }
});

test('a circle is refused where it closes', () => {
  const user = { team: { members: [] } };
  user.team.members.push(user);
  expect(() => render(() => json(user))).toThrow('value.team.members[0] is an object that holds');
});

test('what JSON keeps is printed as it writes it', () => {
  const shared = { a: null };
  const value = {
    twice: [shared, shared, undefined],
    missing: undefined,
    day: new Date(0),
    address: new URL('https://example.org/'),
    point: new Point(),
    bare: Object.create(null),
    boxed: Object('a'),
    roles: Object.assign(new Set(), { toJSON: () => ['a'] }),
  };
  expect(render(() => json(value))).toBe(
    `<script type="application/json">${JSON.stringify(value)}</script>`,
  );
});
