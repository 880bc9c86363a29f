import { render, renderBytes, role, show, Template } from 'caribou';
import { body, div, h1, head, html, p, title } from 'caribou/html';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { thrown } from '../support/errors.js';

class Welcome extends Template {
  static schema = z.object({ name: z.string().default('you') });
  page() {
    html(() => {
      head(() => title('My App'));
      body(() => show('greeting', '!'));
    });
  }
  greeting(mark) {
    h1(`hello ${this.props.name}${mark}`);
  }
}

test('render() means page', () => {
  expect(new Welcome({ name: 'Ada' }).render()).toBe(
    '<html><head><title>My App</title></head><body><h1>hello Ada!</h1></body></html>',
  );
});

test('a block carries arguments, and the instance’s options unless the render overrides them', () => {
  expect(
    Buffer.from(renderBytes(new Welcome({ name: 'Ada' }).block('greeting', '?'))).toString(),
  ).toBe('<h1>hello Ada?</h1>');
  const block = new Welcome({}, { indent: true }).block();
  expect(render(block)).toContain('\n  <body>');
  expect(render(block, { indent: false })).not.toContain('\n');
});

test('show finds a subclass’s override, whose return value is printed', () => {
  class Terse extends Welcome {
    greeting = (mark) => `<hi${mark}`;
  }
  expect(new Terse().render()).toContain('<body>&lt;hi!</body>');
});

test('show follows the instance that is rendering', () => {
  class Outer extends Template {
    page() {
      div(new Welcome().block('page'), () => show('greeting'));
    }
    greeting() {
      p('outer');
    }
  }
  expect(new Outer().render()).toMatch(/hello you!.*<p>outer<\/p><\/div>$/);
});

describe('roles', () => {
  const layout = role({
    page() {
      div(() => [show('heading'), show('inner')]);
    },
    heading: () => h1('default'),
    inner: () => p('empty'),
  });

  test('give slots with defaults, and leave the class alone', () => {
    class Article extends Template {
      inner() {
        p(this.props.text);
      }
    }
    expect(new (Article.with(layout))({ text: "$& $' $$" }).render()).toBe(
      "<div><h1>default</h1><p>$&amp; $' $$</p></div>",
    );
    expect(thrown(() => new Article().render()).code).toBe('UNKNOWN_TEMPLATE');
  });

  test('yield to earlier roles, and keep the schema', () => {
    const Both = Welcome.with(role({ heading: () => 'first' }), layout);
    expect(new Both().render('heading')).toBe('first');
    expect(thrown(() => new Both({ name: 1 })).message).toContain('Welcome');
  });

  test('refuse a reserved name, and anything but a role', () => {
    expect(thrown(() => role({ render() {} })).code).toBe('INVALID_NAME');
    expect(thrown(() => Welcome.with({ page() {} })).message).toContain('role({');
  });
});

describe('props', () => {
  test('are the schema’s output', () => {
    expect(new Welcome().props).toEqual({ name: 'you' });
  });

  test('that fail are named', () => {
    expect(thrown(() => new Welcome({ name: 1 }))).toMatchObject({
      code: 'INVALID_PROPS',
      message: expect.stringMatching(/Welcome\. name: .*expected string/),
    });
  });

  test('cannot be checked asynchronously', () => {
    class Slow extends Template {
      static schema = { '~standard': { validate: async (value) => ({ value }) } };
    }
    expect(thrown(() => new Slow()).message).toContain('async');
  });
});

test.each(['constructor', 'render', 'block', '__proto__', 'toString', 'props', 'with'])(
  '%s cannot be rendered by name',
  (name) => {
    expect(thrown(() => new Welcome().render(name)).code).toBe('UNKNOWN_TEMPLATE');
  },
);

test('an unknown name lists the near ones', () => {
  expect(thrown(() => new Welcome().render('greting')).message).toBe(
    'There is no template "greting" in Welcome. Did you mean "greeting"?',
  );
});

describe('errors', () => {
  class Faulty extends Template {
    page() {
      div(() => show('_part'));
    }
    _part() {
      p('x', {});
    }
    async slow() {}
    endless() {
      show('endless');
    }
  }

  test('carry the path of templates', () => {
    const error = thrown(() => new Faulty().render());
    expect(error.path).toEqual(['page', '_part']);
    expect(error.message).toContain('in template page > _part');
  });

  test.each([
    ['slow', 'ASYNC_BLOCK'],
    ['endless', 'MAX_DEPTH'],
    ['_part', 'UNKNOWN_TEMPLATE'],
  ])('rendering %s gives %s', (name, code) => {
    expect(thrown(() => new Faulty().render(name)).code).toBe(code);
  });

  test('show needs a template', () => {
    expect(thrown(() => render(() => show('x'))).code).toBe('NO_TEMPLATE');
  });
});

describe('options', () => {
  const classWith = (options) =>
    class extends Template {
      static options = options;
      page() {
        p();
      }
    };

  test('of the class are defaults', () => {
    const Xml = classWith({ format: 'xml' });
    expect(new Xml().render()).toBe('<p />');
    expect(new Xml({}, { format: 'html' }).render()).toBe('<p></p>');
  });

  test.each([[['a']], [{ size: 1 }], [{ format: 'long' }], [() => 1]])(
    'of the class cannot be %j',
    (options) => {
      expect(thrown(() => new (classWith(options))().render()).code).toBe('INVALID_OPTION');
    },
  );

  test.each([
    ['a class', (options) => new (classWith(options))()],
    ['an instance', (options) => new Welcome({}, options)],
    ['a role', (options) => role({}, options)],
  ])('of %s name the near one', (_, give) => {
    expect(thrown(() => give({ indnet: true })).message).toContain('Did you mean indent?');
  });
});

test.each([
  class extends Template {
    get props() {
      return {};
    }
  },
  class extends Template {
    options() {}
  },
])('props and options are reserved (%#)', (Class) => {
  expect(thrown(() => new Class()).message).toContain('reserved');
});
