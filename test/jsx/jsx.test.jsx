/** @jsxImportSource caribou */
import { attr, createContext, defer, render, renderAsync, trusted } from 'caribou';
import { b, p } from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

test('an element is a block, so JSX and tags nest in each other', () => {
  const word = <i class={['a', { b: true }]}>&lt;</i>;
  const html = render(
    <div>
      {() => p(word, word)}
      {() => attr('id', 'late')}
      <br />
      {[0, 1].map((n) => (
        <b key={n}>{n}</b>
      ))}
    </div>,
  );
  expect(html).toBe(
    '<div id="late"><p><i class="a b">&lt;</i><i class="a b">&lt;</i></p><br><b>0</b><b>1</b></div>',
  );
});

test('a component is a function of props, called where it prints', async () => {
  const theme = createContext('none');
  const Themed = ({ value, children }) => theme.provide(value, children);
  const Name = () => b(theme.get());
  const Later = ({ data }) =>
    defer(data, (text) => (
      <>
        {text}
        <Name />
      </>
    ));
  const page = (
    <Themed value="dark">
      <Later data={Promise.resolve('<')} />
    </Themed>
  );
  expect(await renderAsync(page)).toBe('&lt;<b>dark</b>');
});

test('only elements count towards the depth of a tree', () => {
  const Level = ({ n }) => (
    <div>
      {n}
      {n > 1 && (
        <>
          <Level n={n - 1} />.
        </>
      )}
    </div>
  );
  expect(render(<Level n={600} />).split('<div>')).toHaveLength(601);
  const nested = (depth) => Array.from({ length: depth }).reduce((inner) => <p>a{[inner]}</p>, '');
  expect(render(nested(1000))).toHaveLength(8000);
  expect(thrown(() => render(nested(1001))).code).toBe('MAX_DEPTH');
});

test('the guards hold, also for spread attributes', () => {
  expect(render(<a {...{ HREF: 'javascript:x' }} />)).toBe(
    '<a HREF="about:invalid#unsafe-url"></a>',
  );
  expect(render(<script>{trusted('a<b')}</script>, { nonce: 'n' })).toBe(
    '<script nonce="n">a<b</script>',
  );
  const Slow = async () => {};
  const Missing = undefined;
  const mistakes = [
    () => <script>{'x'}</script>,
    () => <button type="button" onClick={() => {}} />,
    () => <p>{b('x')}</p>,
    () => <Slow />,
    () => <Missing />,
  ];
  expect(mistakes.map((block) => thrown(() => render(block)).code)).toEqual([
    'UNTRUSTED_CODE',
    'INVALID_ATTRIBUTE',
    'TAG_AS_VALUE',
    'ASYNC_BLOCK',
    'INVALID_NAME',
  ]);
});
