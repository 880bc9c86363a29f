import { attr, fragment, print, raw, render, renderBytes, show, Template } from 'caribou';
import { b, div, input, p, pre } from 'caribou/html';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hostileText, PROPERTY_RUNS } from '../support/hostile.js';

test('a number is spelt as String spells it', () => {
  const decimals = fc
    .tuple(fc.integer(), fc.constantFrom(1, 10, 100, 1000, 1e4))
    .map(([n, by]) => n / by);
  const small = fc.integer({ min: -2000, max: 2000 }).map((n) => n / 1000);
  const edges = fc.constantFrom(-0, 0.1 + 0.2, 999_999.999, 1e6, 999_999_999, 1e9, 2 ** 31, 1e-7);
  fc.assert(
    fc.property(fc.oneof(decimals, small, edges, fc.double()), (n) => render(n) === String(n)),
    { ...PROPERTY_RUNS, numRuns: 20_000 },
  );
});

test('long text of every kind is whole across the ends of the reader’s windows', () => {
  const shift = fc.integer({ min: -3000, max: 20 });
  fc.assert(
    fc.property(hostileText, fc.constantFrom(2 ** 15, 2 ** 20), shift, (text, edge, by) => {
      const long = `${text}é😀`.repeat(40);
      const page = () => [
        raw(long),
        p({ class: [long, 1], style: { top: 1 } }, long, () => attr('id', 1)),
      ];
      const bytes = renderBytes(() => [raw('x'.repeat(edge + by)), page()]);
      expect(Buffer.from(bytes.subarray(edge + by)).equals(renderBytes(page))).toBe(true);
    }),
    { ...PROPERTY_RUNS, numRuns: 100 },
  );
});

describe('a tag that attr changes', () => {
  test('does not count as printing', () => {
    const marking = (result) => () => {
      attr('+class', 'a');
      try {
        b(() => [attr('id', 'gone'), print({})]);
      } catch {}
      return result;
    };
    class Page extends Template {
      part = marking('b');
      page() {
        p('a', () => show('part'));
        pre(marking('\n'));
        input(marking());
      }
    }
    expect(new Page().render()).toBe(
      '<p class="a">ab</p><pre class="a">\n\n</pre><input class="a">',
    );
    expect(render(() => div(() => fragment('f', marking('x'))), { fragment: 'f' })).toBe('x');
  });
});

test.each(['&', '<', '>', '"', '\0', 'é', '’', '😀', '\ud800'])(
  '%j is written rightly at each place, around the lengths at which the way changes',
  (character) => {
    const inText = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }[character];
    const plain = /[\0\p{Cs}]/u.test(character) ? '\ufffd' : character;
    const inValue = character === '"' ? '&quot;' : (inText ?? plain);
    for (const length of [15, 16, 17, 31, 32, 33, 400, 401, 32_767, 32_768, 32_769]) {
      for (const at of [0, 1, 2, 3, length >> 1, length - 3, length - 2, length - 1]) {
        const around = (middle) => 'a'.repeat(at) + middle + 'b'.repeat(length - at - 1);
        const text = around(character);
        expect(render(() => p({ title: text }, text, () => raw(text)))).toBe(
          `<p title="${around(inValue)}">${around(inText ?? plain)}${around(plain)}</p>`,
        );
      }
    }
  },
);

test.each(['html', 'xml'])(
  'a slice that ends in half a pair is read no further, in %s',
  (format) => {
    const slices = [15, 27].map((length) => '😀'.repeat(20).slice(0, length));
    for (const text of slices) {
      const seen = new Set();
      for (let turn = 0; turn < 20_000; turn++) seen.add(render(text, { format }));
      expect([...seen]).toEqual([text.toWellFormed()]);
    }
  },
);
