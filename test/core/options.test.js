import { attr, comment, myTag, print, render, renderBytes, renderTag } from 'caribou';
import { cdata, doctype, javascript, xmlDeclaration } from 'caribou/extended';
import { a, b, body, br, div, head, html, input, li, meta, p, pre, title, ul } from 'caribou/html';
import { describe, expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

describe('XML', () => {
  const xml = (block, options) => render(block, { format: 'xml', ...options });

  test('closes empty elements and spells out bare attributes', () => {
    expect(xml(() => [div(), br(), input({ disabled: true }), div(() => attr('id', 1))])).toBe(
      '<div /><br /><input disabled="disabled" /><div id="1" />',
    );
  });

  test('has no void or raw-text elements', () => {
    expect(
      xml(() => [renderTag('link', 'a&b'), javascript('a<b'), renderTag('style', 'a>b')]),
    ).toBe('<link>a&amp;b</link><script>a&lt;b</script><style>a&gt;b</style>');
  });

  test('replaces forbidden characters and keeps white space in values', () => {
    expect(xml(() => p({ title: 'a\tb\n\x01' }, '\x08\uffff\r\n', () => attr('id', 1)))).toBe(
      '<p title="a&#9;b&#10;\ufffd" id="1">\ufffd\ufffd&#13;\n</p>',
    );
    expect(xml(() => [cdata('a]]>\x01😀'), comment('\x01')])).toBe(
      '<![CDATA[a]]]]><![CDATA[>\ufffd😀]]><!--\ufffd-->',
    );
  });

  test('refuses names that XML forbids, and prefixed scripts', () => {
    expect(thrown(() => xml(() => div({ '@click': 'x' }))).code).toBe('INVALID_NAME');
    expect(thrown(() => xml(() => renderTag('svg:script', 'x'))).code).toBe('UNTRUSTED_CODE');
  });

  test('indents elements that hold only elements', () => {
    const feed = () => {
      xmlDeclaration();
      renderTag('feed', () => {
        renderTag('entry', () => renderTag('id', 1));
        renderTag('note', [() => renderTag('ref'), 'text']);
      });
    };
    expect(xml(feed, { indent: true })).toBe(`<?xml version="1.0" encoding="UTF-8"?>
<feed>
  <entry>
    <id>1</id>
  </entry>
  <note><ref />text</note>
</feed>`);
  });
});

describe('indent', () => {
  test('puts blocks on their own lines and leaves inline content alone', () => {
    const page = () => {
      doctype();
      html(() => {
        head(() => [meta({ charset: 'utf-8' }), title('T')]);
        body(() => {
          ul(() => li(() => [a('x'), b('y')]));
          a(() => div(() => p('inside a link')));
          pre(() => div('kept'));
        });
      });
    };
    expect(render(page, { indent: true })).toBe(`<!DOCTYPE html>
<html>
  <head>
    <meta charset="utf-8">
    <title>T</title>
  </head>
  <body>
    <ul>
      <li><a>x</a><b>y</b></li>
    </ul>
    <a><div><p>inside a link</p></div></a>
    <pre><div>kept</div></pre>
  </body>
</html>`);
  });

  test('takes a width, and obeys a tag’s own setting', () => {
    const [tight, card] = [myTag({ indent: false }), myTag({ tag: 'x-card', indent: true })];
    expect(render(() => card(() => [p(1), tight(() => p(2))]), { indent: 4 })).toBe(
      '<x-card>\n    <p>1</p><div><p>2</p></div>\n</x-card>',
    );
  });

  test('adds nothing beside a block that turns out to be hidden', () => {
    const block = () => div('a', () => p(() => attr('hidden', true)), 'b');
    expect(render(block, { indent: true })).toBe('<div>a<p hidden></p>b</div>');
  });
});

describe('limits', () => {
  const nested = (depth) => () => depth > 0 && div(nested(depth - 1));

  test('maxDepth counts elements', () => {
    expect(render(nested(1000))).toHaveLength(11_000);
    expect(thrown(() => render(nested(1001))).code).toBe('MAX_DEPTH');
    expect(render(nested(2), { maxDepth: 2 })).toBe('<div><div></div></div>');
    expect(thrown(() => render(nested(3), { maxDepth: 2 })).message).toContain('maxDepth (2)');
    expect(thrown(() => render(nested(1001), { indent: true })).code).toBe('MAX_DEPTH');
  });

  test('endless content is refused', () => {
    const list = [];
    list.push(list);
    const returnsItself = () => returnsItself;
    const printsItself = () => print(printsItself);
    for (const content of [list, returnsItself, printsItself]) {
      expect(thrown(() => render(content)).code).toBe('MAX_DEPTH');
    }
  });

  test('maxBytes is exact, and stops a loop early', () => {
    expect(renderBytes(() => p('é'), { maxBytes: 9 })).toHaveLength(9);
    expect(thrown(() => render(() => p('é'), { maxBytes: 8 })).code).toBe('MAX_BYTES');
    expect(thrown(() => render(() => p(() => attr('id', 'long')), { maxBytes: 8 })).code).toBe(
      'MAX_BYTES',
    );
    const endless = () => {
      for (;;) p('row');
    };
    expect(thrown(() => render(endless, { maxBytes: 1e6 })).code).toBe('MAX_BYTES');
  });

  test('maxBytes counts a changed tag once, at its new size', () => {
    const page = () => {
      for (let n = 0; n < 8000; n++) p({ title: 'x'.repeat(90) }, () => attr('id', n));
    };
    const size = renderBytes(page).length;
    expect(size).toBeGreaterThan(860_000);
    expect(renderBytes(page, { maxBytes: size })).toHaveLength(size);
    expect(thrown(() => render(page, { maxBytes: size - 1 })).code).toBe('MAX_BYTES');
  });

  test('and stops changes that pass it early', () => {
    let count = 0;
    const endless = () =>
      p(() => {
        for (;;) attr(`data-${count++}`, 'x'.repeat(1000));
      });
    expect(thrown(() => render(endless, { maxBytes: 1e5 })).code).toBe('MAX_BYTES');
    expect(count).toBeLessThan(101);
  });

  test.each([{ format: 'json' }, { maxDepth: -1 }, { maxBytes: '1' }, { nonce: 1 }])(
    '%j is refused',
    (options) => {
      expect(thrown(() => render('', options))).toMatchObject({
        code: 'INVALID_OPTION',
        message: expect.stringContaining(Object.keys(options)[0]),
      });
    },
  );
});
