import {
  attr,
  cached,
  capture,
  createContext,
  defer,
  each,
  fillForm,
  fragment,
  into,
  myTag,
  once,
  outlet,
  raw,
  render,
  renderAsync,
  renderBytes,
  renderStream,
  renderTag,
  trusted,
} from 'caribou';
import { audit } from 'caribou/audit';
import {
  b,
  body,
  div,
  head,
  html,
  img,
  input,
  li,
  link,
  meta,
  p,
  pre,
  script,
  style,
  textarea,
  title,
} from 'caribou/html';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { rejected, thrown } from '../support/errors.js';
import { ROOT } from '../support/files.js';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';
import { view, viewsWith } from '../support/views.js';

const streamed = (page, options) => textOf(renderStream(page, options));
const later = (content, options) => defer(turn(), () => content, options);
const give = (name, content, options) => () => into(name, content, options);
const take = (name, fallback) => () => outlet(name, fallback);
const caught = (content) => () => {
  try {
    div(content, () => {
      throw new Error('no');
    });
  } catch {}
};

describe.each([
  ['render', async (page, options) => render(page, options)],
  ['renderBytes', async (page, options) => Buffer.from(renderBytes(page, options)).toString()],
  ['renderAsync', renderAsync],
  ['a stream', streamed],
])('%s', (_, run) => {
  test('prints what was given before and after, or the fallback', async () => {
    const page = [
      give('a', 1),
      take('a', 'no'),
      take('b', () => b('none')),
      give('a', '<'),
      take('a'),
    ];
    expect(await run(page)).toBe('1&lt;<b>none</b>1&lt;');
  });

  test.each([
    ['title', title, '</title>&'],
    ['textarea', textarea, '\n</textarea>'],
    ['pre', pre, '\nx'],
    ['style', style, ['a>b{}</sty', 'le>']],
    ['script', script, [trusted('"</scr'), trusted('ipt>"')]],
    ['svg', (inner) => renderTag('svg', () => style(inner)), 'a>b<'],
    [
      'groomed',
      myTag({ groom: (element) => (element.html = element.html.toUpperCase()) }),
      () => b('x'),
    ],
    ['groomed pre', (inner) => myTag({ groom() {} })(() => pre(inner)), ['', '\n']],
  ])('escapes for %s', async (_, tag, content) => {
    const gifts = [content].flat().map((piece) => give('a', piece));
    for (const options of [{}, { format: 'xml' }, { nonce: 'nonce' }]) {
      const expected = render(() => tag(content), options);
      expect(await run([() => tag(take('a')), gifts], options)).toBe(expected);
      expect(await run([gifts, () => tag(take('a'))], options)).toBe(expected);
    }
  });

  test('refuses what the place refuses', async () => {
    const codeOf = async (page) => (await rejected(run(page))).code;
    expect(await codeOf([() => script(take('a')), give('a', 'x')])).toBe('UNTRUSTED_CODE');
    expect(await codeOf([() => title(take('a')), give('a', () => b())])).toBe('INVALID_CONTENT');
    expect(await codeOf(() => capture(take('a')))).toBe('CANNOT_WAIT');
    expect(await codeOf([take('a'), give('a', take('a'))])).toBe('INVALID_CONTENT');
    const again = () => into('a', again);
    expect(await codeOf([take('a'), again])).toBe('MAX_DEPTH');
    expect(await codeOf(give('a', 'x', { orhere: true }))).toBe('INVALID_OPTION');
    const large = [take('a'), give('a', 'x'.repeat(600)), give('a', 'x'.repeat(600))];
    expect((await rejected(run(large, { maxBytes: 1000 }))).code).toBe('MAX_BYTES');
  });

  test('indents a head as if its content stood there', async () => {
    const page = (inner) => () => html(() => [head(() => [title('t'), inner(), meta()]), body()]);
    const options = { indent: true };
    expect(await run([page(take('a')), give('a', () => link())], options)).toBe(
      render(page(link), options),
    );
  });

  test('content sees the contexts of its call, and may give more', async () => {
    const context = createContext('none');
    const inner = () => [into('first', () => context.get()), b(context.get())];
    const page = [
      take('first'),
      () => context.provide('outlet', take('second')),
      () => context.provide('call', give('second', inner)),
    ];
    expect(await run(page)).toBe('call<b>call</b>');
    expect(await run([take('a'), take('b', [give('a', 1), 2])])).toBe('12');
    expect(await run([take('a'), () => p(capture(give('a', 1)))])).toBe('1<p></p>');
  });

  test('into prints nothing where it is called', async () => {
    const page = () => [
      outlet('a'),
      img(give('a', 1)),
      p(() => {
        into('a', 2);
        return 'text';
      }),
    ];
    expect(await run(page)).toBe('12<img><p>text</p>');
  });

  test('the first of a key counts, and an element that throws takes its calls back', async () => {
    const calls = (text) => [give('a', text, { key: 'k' }), () => once('k', text)];
    const page = [
      take('a'),
      give('a', 0),
      caught([calls('lost'), take('b'), give('c', 1)]),
      calls('x'),
      calls('y'),
    ];
    expect(await run(page)).toBe('0xx');
    const shortened = () =>
      myTag({ groom: (element) => (element.html = '') })('x'.repeat(99), give('a', 1));
    expect(await run([take('a'), shortened, caught(() => capture(give('a', 2)))])).toBe(
      '1<div></div>',
    );
  });

  test('a once that throws leaves a lengthened tag whole', async () => {
    const page = () =>
      p(() => {
        try {
          once('k', () => {
            attr('id', 'x');
            b();
            throw new Error('no');
          });
        } catch {}
        once('k', 'y');
      });
    expect(await run(page)).toBe('<p id="x">y</p>');
  });

  test('content with no outlet is refused, printed here, or dropped from a part of a page', async () => {
    const error = await rejected(run([take('title'), give('titel', 'x')]));
    expect(error).toMatchObject({
      code: 'UNKNOWN_OUTLET',
      message: expect.stringContaining('Did you mean "title"?'),
    });
    const here = give('a', 'x', { orHere: true });
    expect(await run(['(', here, ')'])).toBe('(x)');
    expect(await run(['(', here, ')', take('a')])).toBe('()x');
    const part = () => fragment('f', [take('b'), give('a', 1), here]);
    expect(await run([take('a'), part, give('b', 2), give('c', 3)], { fragment: 'f' })).toBe('2x');
    expect(await run([take('a'), give('a', () => fragment('f', 1))], { fragment: 'f' })).toBe('1');
  });

  test('cached replays calls without running their content again', async () => {
    let runs = 0;
    const store = new Map();
    const widget = () =>
      cached(
        'k',
        () => {
          into('a', () => b(++runs));
          p(() => once('icons', () => [b(++runs), into('a', '!')]));
          into('a', '.');
        },
        { store },
      );
    // This page needs no icons, so they are printed for the entry alone.
    expect(await run([take('a'), () => once('icons', 'i'), widget])).toBe('<b>2</b>.i<p></p>');
    expect(await run([take('a'), widget, widget])).toBe(
      '<b>2</b>!.<b>2</b>.<p><b>1</b></p><p></p>',
    );
    expect(runs).toBe(2);
  });

  test('content has the form values of its call, and not those of the outlet', async () => {
    const field = () => input({ name: 'q' });
    const page = [
      () => fillForm({ q: 'outlet' }, take('a')),
      () => fillForm({ q: 'call' }, give('b', field)),
      give('a', field),
      take('b'),
    ];
    expect(await run(page)).toBe('<input name="q"><input name="q" value="call">');
  });

  test('many names stay apart', async () => {
    const names = [...'abcdefghijkl'];
    const page = [names.map((name) => take(name)), names.map((name) => give(name, name))];
    expect(await run(page)).toBe(names.join(''));
  });

  test('a page larger than the buffer', async () => {
    const text = 'x'.repeat(700_000);
    expect(
      (await run([take('a'), () => raw(text), give('a', text), 'end'])) === `${text}${text}end`,
    ).toBe(true);
  });

  test('several fragments come in page order', async () => {
    const page = () => [
      fragment('count', 2),
      p('x'),
      fragment('rows', () => li(() => fragment('cell', 1))),
    ];
    expect(await run(page, { fragment: ['rows', 'cell', 'count'] })).toBe('2<li>1</li>');
    expect((await rejected(run(page, { fragment: ['rows', 'cont'] }))).message).toContain('"cont"');
    expect((await rejected(run(page, { fragment: [] }))).code).toBe('INVALID_OPTION');
  });
});

test('renderAsync fills outlets from every wait, in page order', async () => {
  const rows = Array.from({ length: 5000 }, (_, index) => `row ${index} `);
  const page = () => {
    style(take('a'));
    later(() => later(give('a', 1)));
    later(give('a', () => later([2, give('a', 3)])));
    into('a', () => each(rows, (row) => row));
    each(rows, (row, index) => (index ? row : [row, give('a', 4)]));
  };
  expect(await renderAsync(page)).toBe(`<style>123${rows.join('')}4</style>${rows.join('')}`);
});

test('a stream sends an outlet when it reaches it, and refuses content after that', async () => {
  const page = (data, options) => () => {
    outlet('head', 'H');
    defer(data, () => [into('foot', 'F'), into('head', 'late', options)]);
    style(take('foot'));
  };
  const data = gate();
  const next = chunksOf(renderStream(page(data, { orHere: true })));
  expect(await next()).toBe('H');
  data.resolve();
  expect(await next()).toBe('late<style>F</style>');
  expect((await rejected(streamed(page(turn())))).code).toBe('OUTLET_SENT');
});

test('a fallback uses up no once key, and gives to no outlet', async () => {
  const icons = () => once('icons', '[icons]');
  const page = (fallback) => () => div(() => [later(icons, { fallback }), outlet('a')]);
  expect((await streamed(page([icons, icons]))).match(/\[icons]/g)).toHaveLength(2);
  expect((await rejected(streamed(page(give('a', 1))))).message).toContain('beside defer()');
});

test('in views, content keeps its show, errors their line, and layout: false drops', async () => {
  const imports = "import { into, outlet } from 'caribou';\n";
  const { views } = await viewsWith(
    {
      'views/layouts/main/bou': '',
      'views/layouts/main/page.bou': `${imports}title(() => outlet('title')); show('inner')`,
      'views/good/bou': '',
      'views/good/inner.bou': `${imports}into('title', () => show('name')); p()`,
      'views/good/name.bou': "print('N')",
      ...view('typo', `${imports}outlet('title');\ninto('tilte', 1);`),
      ...view('bad', `${imports}outlet('title');\ninto('title', () => p(Symbol()));`),
    },
    { layout: 'main' },
  );
  expect(await views.render('good')).toBe('<title>N</title><p></p>');
  expect(await views.render('good', {}, { layout: false })).toBe('<p></p>');
  for (const name of ['typo', 'bad'])
    expect(thrown(() => render(views.block(name)))).toMatchObject({ line: 3, path: ['page'] });
});

test('the audit sees given content where its outlet is', async () => {
  const codes = async (around) =>
    (await audit([() => around(take('a')), give('a', () => div())])).map(({ code }) => code);
  expect(await codes(div)).toEqual([]);
  expect(await codes(p)).toEqual(['MISNESTED']);
});

test('a bundle that uses no outlet holds none', async () => {
  const bundle = async (names) => {
    const stdin = { contents: `export { ${names} } from './dist/index.js'`, resolveDir: ROOT };
    return (await build({ stdin, bundle: true, write: false, format: 'esm' })).outputFiles[0].text;
  };
  expect(await bundle('render, renderStream, defer, cached')).not.toMatch(/Ledger|UNKNOWN_OUTLET/);
  expect(await bundle('render, into')).toMatch(/UNKNOWN_OUTLET/);
});
