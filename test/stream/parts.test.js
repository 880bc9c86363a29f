import {
  attr,
  cached,
  capture,
  defer,
  each,
  fragment,
  myTag,
  print,
  render,
  renderAsync,
  renderStream,
} from 'caribou';
import { javascript } from 'caribou/extended';
import { div, li, p, style, ul } from 'caribou/html';
import { svg } from 'caribou/svg';
import { describe, expect, test, vi } from 'vitest';
import { rejected, thrown } from '../support/errors.js';
import { textOf, turn } from '../support/streams.js';

describe('fragment', () => {
  const load = vi.fn(() => 'loaded');
  const groomed = myTag({ groom: (element) => Object.assign(element, { html: 'lost' }) });
  const page = () =>
    div(() => {
      defer(load, p);
      groomed(() =>
        cached('around', () =>
          fragment('list', () => ul(() => fragment('item', () => li(() => attr('id', 1))))),
        ),
      );
      fragment('item', () => li(2));
      fragment('waits', () => defer(turn, () => p('late'), { fallback: 'unused' }));
    });

  test('is plain content in a whole page', () => {
    expect(render(() => div(() => fragment('a', 'x')))).toBe('<div>x</div>');
  });

  test('is all that is rendered, and starts no other wait', async () => {
    expect(render(page, { fragment: 'list' })).toBe('<ul><li id="1"></li></ul>');
    expect(await renderAsync(page, { fragment: 'item' })).toBe('<li id="1"></li><li>2</li>');
    expect(await textOf(renderStream(page, { fragment: 'waits' }))).toBe('<p>late</p>');
    expect(thrown(() => render(page, { fragment: 'waits' })).code).toBe('CANNOT_WAIT');
    expect(load).not.toHaveBeenCalled();
  });

  test('is found inside a promise or a list', async () => {
    const rows = () => ul(() => each([1, 2], (n) => li(() => fragment(`row${n}`, n))));
    expect(await renderAsync(() => div(() => defer(turn(), rows)), { fragment: 'row2' })).toBe('2');
  });

  test('that is missing lists the others', async () => {
    expect(thrown(() => render(page, { fragment: 'nope' })).message).toContain('list, item, waits');
    const error = await rejected(
      textOf(renderStream(() => defer(turn(), p), { fragment: 'nope' })),
    );
    expect(error.code).toBe('UNKNOWN_FRAGMENT');
  });
});

describe('cached', () => {
  test('renders once for each key', () => {
    const block = vi.fn(() => p('é', block.mock.calls.length));
    const pages = [['a', 1], ['a', 1], ['a,1'], ['a', 2]].map((key) =>
      render(() => cached(key, block)),
    );
    expect(pages).toEqual(['<p>é1</p>', '<p>é1</p>', '<p>é2</p>', '<p>é3</p>']);
    expect(thrown(() => render(() => cached({}, block))).code).toBe('INVALID_OPTION');
  });

  test('gives each request its own nonce', () => {
    const block = vi.fn(() => [javascript('1'), print(capture(() => cached('inner', style)))]);
    const page = (nonce) => render(() => cached('nonce', block), { nonce });
    expect(page('first')).toBe('<script nonce="first">1</script><style nonce="first"></style>');
    expect(page('"two')).toBe(
      '<script nonce="&quot;two">1</script><style nonce="&quot;two"></style>',
    );
    expect(block).toHaveBeenCalledTimes(1);
    expect(page(undefined)).toBe('<script>1</script><style></style>');
  });

  test('keeps nothing that holds the nonce as text', () => {
    const page = (nonce) => render(() => cached('leak', () => p(nonce)), { nonce });
    expect([page('first'), page('second')]).toEqual(['<p>first</p>', '<p>second</p>']);
  });

  test('never serves bytes made for another context', () => {
    const part = () => cached('context', '<a>');
    expect(render([() => style(part), () => p(part), () => svg(part)])).toBe(
      '<style><a></style><p>&lt;a&gt;</p><svg>&lt;a&gt;</svg>',
    );
  });

  test('keeps what a wait gave, unless it failed', async () => {
    const load = vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('data');
    const page = () =>
      renderAsync(() => cached('wait', () => div(() => defer(load, p, { error: 'sorry' }))));
    expect([await page(), await page(), await page()]).toEqual([
      '<div>sorry</div>',
      '<div><p>data</p></div>',
      '<div><p>data</p></div>',
    ]);
    expect(load).toHaveBeenCalledTimes(2);
  });

  test('expires, and takes another store', () => {
    const store = new Map();
    const page = (text, ttl) => render(() => cached('ttl', text, { ttl, store }));
    expect([page('a', 0), page('b', 60_000), page('c', 60_000), store.size]).toEqual([
      'a',
      'b',
      'b',
      1,
    ]);
  });

  test('drops the entry used longest ago when full', () => {
    const page = (key, text) => render(() => cached(key, text));
    page('old', 'old');
    page('used', 'used');
    for (let count = 0; count < 20; count++) {
      page(count, 'x'.repeat(2 ** 20));
      expect(page('used', 'new')).toBe('used');
    }
    expect(page('old', 'new')).toBe('new');
  });

  test('cannot change the element around it', () => {
    expect(thrown(() => render(() => div(() => cached('attr', () => attr('id', 1))))).code).toBe(
      'NO_ELEMENT',
    );
  });
});
