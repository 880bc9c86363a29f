import { runInNewContext, Script } from 'node:vm';
import { render } from 'caribou';
import { javascript } from 'caribou/extended';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toInertCode } from '../../dist/tags/script-data.js';
import { hostileText, PROPERTY_RUNS } from '../support/hostile.js';
import { tree } from '../support/html.js';

function codeOf(block) {
  const [element, ...after] = tree(render(block));
  expect(after).toEqual([]);
  return element.children[0];
}
const between = (before, after) => (value) =>
  codeOf(() => javascript(Object.assign([before, after], { raw: [before, after] }), value));

const PIECES = [
  '"',
  "'",
  '`',
  '${hit}',
  '*/',
  '/',
  '\n',
  '\u2028',
  '\\',
  ']',
  '[',
  '+hit+',
  ',hit,',
  ' in hit in ',
  '\xa0in hit in ',
  ';hit;',
  '//',
  '__proto__',
];
const text = fc.oneof(
  hostileText,
  fc.array(fc.constantFrom(...PIECES)).map((all) => all.join('')),
);
const value = fc.oneof(text, fc.array(text), fc.dictionary(text, text), fc.jsonValue());

test('a value arrives as JSON would give it', () => {
  const user = { name: 'Ada Lovelace', langs: ['en'] };
  expect(render(() => javascript`start(${user}, ${undefined}, '\n')`, { nonce: 'n' })).toBe(
    `<script nonce="n">start({"name":"Ada Lovelace","langs":["en"]}, null, '\\n')</script>`,
  );
  expect(codeOf(() => javascript`\`\${1}\` + /\$/`)).toBe('`${1}` + /\\$/');
  fc.assert(
    fc.property(value, (given) => {
      expect(JSON.stringify(runInNewContext(between('(', ')')(given)))).toBe(JSON.stringify(given));
    }),
    PROPERTY_RUNS,
  );
  expect(() => render(() => javascript`${() => {}}`)).toThrow('no JSON form');
});

// Such holes are refused. This is what would hold if one were taken for code.
test.each([
  ['double quotes', 'x = "', '"', false],
  ['single quotes', "x = '", "'", true],
  ['a template', 'x = `', '`', true],
  ['a line comment', '// "', '', true],
  ['a block comment', '/*', '*/', true],
  ['a regular expression', 'x = /', '/', false],
  ['a class in one', 'x = /[', ']/', false],
  ['code', 'x = ', '', true],
])('in %s, a value never runs', (_, before, after, staysValid) => {
  fc.assert(
    fc.property(value, (given) => {
      const reached = [];
      const code = `${before}${toInertCode(given, 'a hole')}${after}\nreached.push('end')`;
      const context = {
        reached,
        get hit() {
          return reached.push('hit');
        },
      };
      let script;
      try {
        script = new Script(code);
      } catch (error) {
        if (staysValid) throw error;
      }
      script?.runInNewContext(context);
      expect(reached).toEqual(script ? ['end'] : []);
    }),
    { ...PROPERTY_RUNS, numRuns: 150 },
  );
});
