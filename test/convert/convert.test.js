import fc from 'fast-check';
import { parse } from 'parse5';
import { describe, expect, test } from 'vitest';
import { convert } from '../../dist/convert/convert.js';
import { caribou } from '../cli/caribou.js';
import { projectWith } from '../support/files.js';
import { hostileText } from '../support/hostile.js';
import { childrenOf, tree } from '../support/html.js';
import { output } from '../support/process.js';
import { roundTrip } from './round-trip.js';

test('writes a tidy body', () => {
  const html = `<!doctype html>
    <html lang=en>
      <head><title>It's me</title></head>
      <body>
        <!-- menu -->
        <ul class="menu">
          <li><a href="/">Home</a></li>
          <li>A <b>bold</b>
              move</li>
        </ul>
        <my-card @click="open = true" onclick="go()" hidden></my-card>
        <svg viewBox="0 0 1 1">
          <circle r="1"/>
        </svg>
      </body>
    </html>`;
  expect(convert(html, {})).toEqual({
    notes: [],
    code: `import { circle, svg } from 'caribou/svg';

const myCardTag = myTag({ tag: 'my-card' });

doctype();
html({ lang: 'en' }, () => {
  head(() => title("It's me"));
  body(() => {
    comment(' menu ');
    ul({ class: 'menu' }, () => {
      li(() => a({ href: '/' }, 'Home'));
      li('A ', () => b('bold'), ' move');
    });
    myCardTag({ '@click': 'open = true', onclick: trusted('go()'), hidden: true });
    print(' ');
    svg({ viewBox: '0 0 1 1' }, () => circle({ r: '1' }));
  });
});
`,
  });
});

test.each([
  '<pre>\n\n  a\n\n b</pre><textarea>\n\nx</textarea>',
  '<b>a</b> <i>b</i>&nbsp;&#13;',
  '<tr><td>1</td></tr>',
  '<template><td>x</td></template><var>v</var><center>old</center>',
  '<script>if (a<b && `${c}\\n`) {\n}\n</script><script type="text/x-template"><script src=a></script>',
  '<script><!--<script></script>--></script><style>a>b{content:"<i>"}</style>',
  '<noscript><img src="a?b&amp;c"></noscript><iframe srcdoc="<p>">a&b</iframe>',
  '<a href="javascript:void(0)" data-x draggable>x</a><img src="data:image/svg+xml,x" alt>',
  '<svg><title>t</title><style>a&gt;b{}</style><use xlink:href="#a"/><link>x</link><foreignObject><p>x</p></foreignObject></svg>',
  '<math><mi>x</mi><annotation-xml encoding="text/html"><style>a>b{}</style></annotation-xml></math>',
  '<div :a.b="1" __proto__="p" 1="one" #slot>x</div><p "odd" +x>y</p><my-tag></my-tag><my></my><my--tag></my--tag>',
  'only text',
  '',
])('%j gives the same tree', async (html) => {
  const [{ html: rendered, notes }] = await roundTrip([html]);
  expect([tree(rendered), notes]).toEqual([tree(html), []]);
});

test('a page keeps its html and body tags after stray text', () => {
  expect(convert('{% raw %}<html lang=en><body class=a>', {}).code).toMatch(
    /^html\({ lang: 'en' }[\s\S]*body\({ class: 'a' }/,
  );
});

test('random pages give the same tree', async () => {
  const escaped = hostileText.map((text) =>
    text.toWellFormed().replace(/[&<"]/g, (each) => `&#${each.charCodeAt(0)};`),
  );
  const attributes = fc
    .dictionary(
      fc.constantFrom('id', 'href', 'onclick', 'class', 'style', '@click', 'aria-hidden', 'srcdoc'),
      escaped,
      { maxKeys: 3 },
    )
    .map((all) =>
      Object.entries(all)
        .map(([name, value]) => ` ${name}="${value}"`)
        .join(''),
    );
  const element = (names, content) =>
    fc
      .tuple(fc.constantFrom(...names), attributes, content)
      .map(([name, all, inner]) => `<${name}${all}>${inner}</${name}>`);
  const code = hostileText.map((text) =>
    text.toWellFormed().replace(/<\/(?=script|style)|<!--|--!?>|^-?>/gi, ''),
  );
  const { content } = fc.letrec((tie) => ({
    content: fc
      .array(
        fc.oneof(
          { maxDepth: 3 },
          escaped,
          code.map((text) => `<!--${text}-->`),
          element(['script', 'style'], code),
          element(['textarea', 'title'], escaped),
          element(['svg'], element(['text', 'style', 'script', 'a'], escaped)),
          element(['div', 'span', 'pre', 'x-y', 'template', 'section'], tie('content')),
        ),
        { maxLength: 4 },
      )
      .map((parts) => parts.join('')),
  }));
  const pages = fc
    .sample(content, { seed: 3, numRuns: 400 })
    .map((body) => `<!DOCTYPE html><body>${body.replaceAll('\0', '\ufffd')}`);
  const results = await roundTrip(pages, { keepWhitespace: true });
  for (const [index, { html, notes }] of results.entries()) {
    expect([childrenOf(parse(html)), notes], pages[index]).toEqual([
      childrenOf(parse(pages[index])),
      [],
    ]);
  }
});

test('says when misnested tags built a tree that no markup gives back', () => {
  expect(convert('<div>\n<a href=1><table><a href=2></table></div>', {}).notes).toEqual([
    expect.stringContaining('<a> on line 2'),
  ]);
});

describe.concurrent('the command', () => {
  const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const quiet = /^$/;

  test.for([
    ['undeclared UTF-8', '<p>é€', "p('é€');", quiet],
    ['UTF-16', Buffer.from('\ufeff<p>é€\r\n', 'utf16le'), "p('é€');", quiet],
    [
      'declared Shift_JIS',
      bytes('<meta charset=shift_jis><p>', [0x93, 0xfa]),
      "meta({ charset: 'utf-8' });\np('日');",
      /now utf-8/,
    ],
    [
      'a declared content type',
      bytes(`<meta http-equiv=content-type content="text/html; charset=koi8-r">`, [0xd1]),
      "charset=utf-8' });\nprint('я');",
      /now utf-8/,
    ],
  ])('reads %s', async ([, input, code, note], { expect }) => {
    expect(await caribou('.', 'convert', input)).toEqual({
      status: 0,
      stdout: expect.stringContaining(code),
      stderr: expect.stringMatching(note),
    });
  });

  test('writes a module that renders', async ({ expect }) => {
    const cwd = projectWith({
      'in.html': 'a<x-y><svg><image href="a"/></svg></x-y>',
      'use.js':
        "import { render } from 'caribou'; import page from './page.js'; console.log(render(page));",
    });
    await caribou(cwd, 'convert in.html --module -o page.js');
    expect(await output(process.execPath, ['use.js'], { cwd })).toBe(
      'a<x-y><svg><image href="a"></image></svg></x-y>\n',
    );
  });

  test('refuses endless nesting', async ({ expect }) => {
    expect(await caribou('.', 'convert -', '<div>'.repeat(100_000))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('deeper than 400'),
    });
  });
});
