// An attribute that comes before any content is added in place. That must give what an edit gives.
import { attr, capture, into, myTag, outlet, print, render } from 'caribou';
import { a, div, pre, span } from 'caribou/html';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const groomed = myTag({
  groom(element) {
    element.html = `[${element.html}]`;
  },
});
const names = fc.constantFrom('id', 'ID', 'href', 'class', '+class', 'data-a', 'onclick');
const values = fc.constantFrom('x', '"<', '', 7, true, null, 'javascript:x', '/a id=');

const { step } = fc.letrec((tie) => ({
  step: fc.oneof(
    { maxDepth: 4 },
    fc.record({ name: names, value: values }),
    fc.record({ name: names, value: values }),
    fc.record({ text: fc.constantFrom('', 'a', '\n') }),
    fc.record({
      tag: fc.constantFrom(div, a, span, pre, groomed, capture, into),
      given: fc.constantFrom({}, { id: 'own' }, { title: ' href' }, { class: 'a', lang: 'en' }),
      steps: fc.array(tie('step'), { maxLength: 4 }),
      throws: fc.constantFrom(false, false, true),
    }),
  ),
}));

function run({ name, value, text, tag, given, steps, throws }, beforeAttr) {
  const block = () => {
    for (const each of steps) run(each, beforeAttr);
    if (throws) throw new Error('undone');
  };
  try {
    if (name) attr(beforeAttr(name), value);
    else if (!tag) print(text);
    else if (tag === capture) print(capture(block));
    else if (tag === into) into('end', () => run({ tag: div, given, steps }, beforeAttr));
    else tag({ ...given }, block);
  } catch (error) {
    if (error.code) print(error.code);
  }
}

/** Reading a tag makes it an edit. */
const afterReading = (name) => attr('lang')?.slice(0, 0).concat(name) ?? name;

test('it gives the same page as attr on a tag that has been read', () => {
  const page = (steps, beforeAttr) =>
    render(() => {
      run({ tag: div, given: {}, steps }, beforeAttr);
      outlet('end');
    });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
      expect(page(steps, (name) => name)).toBe(page(steps, afterReading));
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1500) },
  );
});

test('it does not count as printing, so the block may still return its content', () => {
  const link = () =>
    a(() => {
      attr({ href: '/', id: 1 });
      return 'Home';
    });
  expect(render(link)).toBe('<a href="/" id="1">Home</a>');
});
