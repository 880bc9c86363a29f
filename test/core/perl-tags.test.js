// The examples in the manual of Template::Caribou::Tags, in this API.
import { attr, myTag, render, renderTag, Template } from 'caribou';
import { div } from 'caribou/html';
import { expect, test } from 'vitest';

test('a custom tag in a template class', () => {
  const foo = myTag({ tag: 'p', class: 'baz' });
  class MyTemplate extends Template {
    bar() {
      foo(() => 'hello');
    }
  }
  expect(new MyTemplate().render('bar')).toBe('<p class="baz">hello</p>');
});

test('a tag written with renderTag, and with myTag', () => {
  for (const foo of [(block) => renderTag('foo', block), myTag({ tag: 'foo' })]) {
    expect(render(() => foo(() => 'hi!'))).toBe('<foo>hi!</foo>');
  }
});

test('default classes, and removing one', () => {
  const mainDiv = myTag({ classes: ['main'] });
  expect(render(() => mainDiv('...'))).toBe('<div class="main">...</div>');
  const html = render(() =>
    mainDiv((attrs) => {
      attrs.class.main = false;
    }),
  );
  expect(html).toBe('<div></div>');
});

test('default attributes', () => {
  const disabledInput = myTag({ tag: 'input', attr: { disabled: 'disabled' } });
  expect(render(disabledInput)).toBe('<input disabled="disabled">');
});

test.each([
  ['at once', () => attr({ class: 'foo', style: 'text-align: center' })],
  ['one by one', () => [attr('class', 'foo'), attr('style', 'text-align: center')]],
])('attributes set %s', (_, set) => {
  const html = render(() =>
    div(() => {
      set();
      return 'hi there';
    }),
  );
  expect(html).toBe('<div class="foo" style="text-align: center">hi there</div>');
});

test('adding and removing classes', () => {
  const html = render(() =>
    div(() => {
      attr('class', 'foo baz');
      attr('+class', 'bar');
      attr('-class', 'baz');
      return 'hi there';
    }),
  );
  expect(html).toBe('<div class="foo bar">hi there</div>');
});

test('reading an attribute', () => {
  const html = render(() =>
    div({ class: 'is_centered' }, () => {
      if (/_centered/.test(attr('class'))) attr('+style', 'text-align: center');
    }),
  );
  expect(html).toBe('<div class="is_centered" style="text-align: center"></div>');
});

test('renderTag with a string, a block and nothing', () => {
  expect(render(() => renderTag('div', 'hello'))).toBe('<div>hello</div>');
  expect(render(() => renderTag('div', () => 'hello'))).toBe('<div>hello</div>');
  expect(render(() => renderTag('div', ''))).toBe('<div></div>');
  expect(render(() => renderTag('div', ''), { format: 'xml' })).toBe('<div />');
});

test('grooming content and attributes', () => {
  const tellTime = (element) => {
    element.html = element.html.replace('DATETIME', 'noon');
  };
  const claim = (element) => {
    element.attrs.class = 'mine';
  };
  expect(render(() => renderTag('div', 'the current time is DATETIME', { groom: tellTime }))).toBe(
    '<div>the current time is noon</div>',
  );
  expect(render(() => renderTag('div', 'foo', { groom: claim }))).toBe(
    '<div class="mine">foo</div>',
  );
});

test('a tag that is not indented', () => {
  const html = render(() => div(() => renderTag('div', () => div('x'), { indent: false })), {
    indent: true,
  });
  expect(html).toBe('<div><div><div>x</div></div></div>');
});
