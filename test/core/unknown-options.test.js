import {
  cached,
  defer,
  each,
  fillForm,
  into,
  myTag,
  outlet,
  render,
  renderAsync,
  renderBytes,
  renderStream,
  renderTag,
} from 'caribou';
import { audit } from 'caribou/audit';
import { p } from 'caribou/html';
import { markdown } from 'caribou/markdown';
import { expect, test } from 'vitest';
import { rejected } from '../support/errors.js';
import { textOf } from '../support/streams.js';

const inRender = (call) => (options) => renderAsync(() => void call(options));

test.each([
  ['render', 'nonse', 'nonce', (options) => render('a', options)],
  ['renderBytes', 'maxbytes', 'maxBytes', (options) => renderBytes('a', options)],
  ['renderAsync', 'timeOut', 'timeout', (options) => renderAsync('a', options)],
  ['renderStream', 'swap', 'swaps', (options) => textOf(renderStream('a', options))],
  ['audit', 'fromat', 'format', (options) => audit('a', options)],
  ['myTag', 'clas', 'class', myTag],
  ['renderTag', 'attrs', 'attr', inRender((options) => renderTag('p', 'a', options))],
  ['cached', 'tll', 'ttl', inRender((options) => cached('key', 'a', options))],
  ['defer', 'falback', 'fallback', inRender((options) => defer(async () => 'a', p, options))],
  ['each', 'errors', 'error', inRender((options) => each([], p, options))],
  ['outlet', 'arround', 'around', inRender((options) => outlet('a', 'b', options))],
  ['into', 'orhere', 'orHere', inRender((options) => [outlet('a'), into('a', 'b', options)])],
  ['fillForm', 'error', 'errors', inRender((options) => fillForm({}, 'a', options))],
  ['markdown', 'break', 'breaks', inRender((options) => markdown('a', options))],
])('%s refuses the option %s, and offers %s', async (name, wrong, right, call) => {
  const run = async (options) => call(options);
  const error = await rejected(run({ [wrong]: 5 }));
  expect(error.code).toBe('INVALID_OPTION');
  expect(error.message).toMatch(
    new RegExp(`^${name}\\(.*not ${wrong}\\. Did you mean ${right}\\?$`),
  );
  expect((await rejected(run({ elsewhere: 5 }))).message).toMatch(/not elsewhere\.$/);
  expect((await rejected(run('fast'))).message).toMatch(/not a string\.$/);
  await run({ [right]: undefined });
  await run(undefined);
});

test('the index of a list is no option of markdown', async () => {
  expect(render(() => ['a', 'b'].map(markdown))).toBe('<p>a</p>\n<p>b</p>\n');
  expect(await renderAsync(() => each(['a', 'b'], markdown))).toBe('<p>a</p>\n<p>b</p>\n');
});
