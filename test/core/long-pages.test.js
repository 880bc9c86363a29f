// A long tape is merged as it grows, which must change nothing.
import { execFileSync } from 'node:child_process';
import { attr, cached, into, outlet, print, render } from 'caribou';
import { compile } from 'caribou/compiler';
import { b, div, li, ul } from 'caribou/html';
import { expect, test } from 'vitest';
import { evaluate } from '../compiler/run.js';
import { thrown } from '../support/errors.js';
import { ROOT } from '../support/files.js';

const COUNT = 200_000;
const repeated = (text) => Array.from({ length: COUNT }, (_, row) => text(row)).join('');

test('tags, old and new, can still be changed', () => {
  const html = render(() =>
    div({ class: 'a' }, () => {
      ul({ id: 'list' }, () => {
        for (let row = 0; row < COUNT; row++)
          li(() => {
            b(row);
            if (row % 3 === 0) attr('id', row);
          });
        attr('id', `${attr('id')}<`);
      });
      attr('+class', 'b');
    }),
  );
  const rows = repeated((row) => `<li${row % 3 ? '' : ` id="${row}"`}><b>${row}</b></li>`);
  expect(html === `<div class="a b"><ul id="list&lt;">${rows}</ul></div>`).toBe(true);
});

test('an element that throws is still undone, with its calls', () => {
  const html = render(() => {
    outlet('a', 'none');
    for (let row = 0; row < COUNT; row++) b(row);
    try {
      ul(() => {
        into('a', 'lost');
        for (let row = 0; row < COUNT; row++) li('<');
        throw new Error('no');
      });
    } catch {}
    b('end');
  });
  expect(html === `none${repeated((row) => `<b>${row}</b>`)}<b>end</b>`).toBe(true);
});

test('maxBytes counts escaping exactly, in a long page too', () => {
  const page = () => {
    for (let row = 0; row < COUNT; row++) print('é<');
  };
  expect(render(page, { maxBytes: 6 * COUNT })).toHaveLength(5 * COUNT);
  expect(thrown(() => render(page, { maxBytes: 6 * COUNT - 1 })).code).toBe('MAX_BYTES');
});

test('attr takes linear time in a long loop', () => {
  const html = render(() =>
    div(() => {
      for (let row = 0; row < COUNT; row++) {
        b(row);
        attr(`data-${row}`, 1);
        attr('id', row);
      }
    }),
  );
  expect(html.startsWith(`<div data-0="1" id="${COUNT - 1}" data-1="1" `)).toBe(true);
});

/** Megabytes held after `code`, which runs in a small heap. */
function heldAfter(code) {
  const program = `import { print, render, renderBytes, renderTag } from 'caribou';
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    render('');
    const before = used();
    (() => { ${code} })();
    setTimeout(() => console.log((used() - before) / 2 ** 20), 50);`;
  const args = ['--expose-gc', '--max-old-space-size=120', '--input-type=module', '-e', program];
  return Number.parseFloat(execFileSync(process.execPath, args, { cwd: ROOT }));
}

test('a page of many small pieces takes memory by its size, and leaves little behind', () => {
  const page = `() => { for (let count = 0; count < 1e7; count++) print('x'); }`;
  expect(heldAfter(`if (renderBytes(${page}).length !== 1e7) throw 0;`)).toBeLessThan(4);
});

test('sites for computed names do not pile up', () => {
  const code = `for (let count = 0; count < 50_000; count++)
    render(() => renderTag('x-' + count, 1, { attr: { ['a-' + count]: 1 } }));`;
  expect(heldAfter(code)).toBeLessThan(10);
});

test('a compiled first child keeps a tag that was changed', () => {
  const source = `import { attr } from 'caribou';
    import { b, li, ul } from 'caribou/html';
    export default (id, count) => ul(() => {
      li({ id, title: id }, () => { b('first'); attr('id', 'changed'); });
      for (let row = 0; row < count; row++) li(row);
    });`;
  const page = evaluate(compile(source, 'page.js').code);
  const first = '<li id="changed" title="a"><b>first</b></li>';
  const rows = repeated((row) => `<li>${row}</li>`);
  expect(render(() => page('a', COUNT)) === `<ul>${first}${rows}</ul>`).toBe(true);
});

test('attr finds its tag after a long cached block', () => {
  const list = () =>
    ul(() => {
      li(() => cached('first of a long list', 'first'));
      for (let row = 0; row < COUNT; row++) li(row);
    });
  const html = render(() =>
    div(() => {
      cached('a long list', list);
      attr('id', 'a');
    }),
  );
  expect(html.slice(0, 30)).toBe('<div id="a"><ul><li>first</li>');
});

test('catching MAX_BYTES loses nothing that was printed before', () => {
  const page = () =>
    div(() => {
      try {
        b(() => print('x'.repeat(COUNT)));
        for (let row = 0; row < 140_000; row++) print('<');
      } catch {}
    });
  expect(
    thrown(() => render(() => [print('y'.repeat(COUNT)), page()], { maxBytes: 850_000 })).code,
  ).toBe('MAX_BYTES');
});
