// Controls that share a name take turns as they are called, and those below a wait in page order.
import { attr, defer, fillForm, into, outlet, render, renderAsync, renderStream } from 'caribou';
import { div, input, optgroup, option, select, textarea } from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';
import { textOf } from '../support/streams.js';

const text = (id) => () => input({ id, name: 'v' });
const filled = (content) => () => fillForm({ v: ['1', '2', '3'] }, content);
const turnsIn = (html) =>
  [...html.matchAll(/id="(\w)" name="v" value="(.*?)"/g)].map(([, id, value]) => id + value).sort();
const after = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const fail = () => {
  throw new Error('Caught');
};

test.each([
  ['a whole page', renderAsync],
  ['a stream with swaps', (page) => textOf(renderStream(page))],
])('waits that end in reverse keep page order in %s', async (_, run) => {
  const page = filled(() => {
    defer(after(30), text('a'), { fallback: 'Wait' });
    defer(after(0), () => input({ id: 'b' }, () => attr('name', 'v')), { fallback: 'Wait' });
    text('c')();
  });
  expect(turnsIn(await run(page))).toEqual(['a1', 'b2', 'c3']);
});

test('a checkbox, and a control with one value, do not wait for a swap', async () => {
  const page = () => {
    defer(new Promise(() => {}), () => 'Never', { fallback: 'Wait' });
    fillForm({ v: ['1', '2'], w: 'x' }, () => {
      input({ name: 'v', type: 'checkbox', value: '2' });
      input({ name: 'w' });
    });
  };
  const reader = renderStream(page).getReader();
  expect(new TextDecoder().decode((await reader.read()).value)).toMatch(/checked.*value="x"/);
  await reader.cancel();
});

test('given content takes its turns after the pass that gave it', () => {
  const page = filled([() => into('o', text('a')), () => outlet('o'), text('b')]);
  expect(turnsIn(render(page))).toEqual(['a2', 'b1']);
});

test.each([
  ['a textarea', () => textarea({ name: 'v' }, () => 'default')],
  ['an input', () => input({ name: 'v' }, () => attr('value', 'a default that is long'))],
  [
    'a select whose first option is thrown away',
    () =>
      select({ name: 'v' }, () => {
        thrown(() => optgroup(() => [option('1'), fail()]));
        option('1');
      }),
  ],
])('%s with a block keeps its turn, even if what follows it fails', (_, first) => {
  const caught = () => void thrown(() => div(fail));
  expect(turnsIn(render(filled([first, caught, text('b')])))).toEqual(['b2']);
});
