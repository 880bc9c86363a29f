import { cached, render } from 'caribou';
import { b, div } from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

test('a cached block counts as printed, on a miss as on a hit', () => {
  const block = () => {
    cached('counts as printed', () => b('x'));
    return 'left over';
  };
  expect(thrown(() => render(() => div(block))).code).toBe('TAG_AS_VALUE');
  render(() => cached('counts as printed', () => b('x')));
  expect(thrown(() => render(() => div(block))).code).toBe('TAG_AS_VALUE');
});
