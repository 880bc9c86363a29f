import { render } from 'caribou';
import { compile } from 'caribou/compiler';
import { expect, test } from 'vitest';
import { evaluate } from './run.js';

test('the same words may be an attribute in one place and text in another', () => {
  const source = `import { print } from 'caribou';
    import { p } from 'caribou/html';
    export default (rest) => {
      p({ ...rest, hidden: true });
      p(() => { print('a'); }, ' hidden', () => { print('b'); });
    };`;
  const pageOf = (code) => render(() => evaluate(code)({ id: 1 }), { format: 'xml' });
  expect(pageOf(compile(source, 'page.js').code)).toBe(pageOf(source));
});
