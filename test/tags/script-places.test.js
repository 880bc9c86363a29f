// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are scripts with template literals
import { runInNewContext } from 'node:vm';
import { render } from 'caribou';
import { javascript } from 'caribou/extended';
import fc from 'fast-check';
import { parseSync } from 'oxc-parser';
import { expect, onTestFinished, test, vi } from 'vitest';
import { thrown } from '../support/errors.js';
import { hostileText } from '../support/hostile.js';

const codeOf = (block) => render(block).slice('<script>'.length, -'</script>'.length);

/** Each § in the source is a hole. */
function filled(source, ...values) {
  const raw = source.split('§');
  return codeOf(() => javascript(Object.assign([...raw], { raw }), ...values));
}

test('a quote in a regular expression, and a minus before a negative number', () => {
  const replace = codeOf(() => javascript`s.replace(/"/g, ${'-'})`);
  expect(runInNewContext(replace, { s: 'a"b' })).toBe('a-b');
  expect(codeOf(() => javascript`5-${-1}`)).toBe('5- -1');
  expect(runInNewContext(codeOf(() => javascript`\`a\${${'b'}}\``))).toBe('ab');
});

test.each([
  ['§ ** 2', -1, '(-1) ** 2', 1],
  ['§ /* c */ .toFixed(1)', -1.5, '(-1.5) /* c */ .toFixed(1)', '-1.5'],
  ['§.toFixed()', 1, '(1).toFixed()', '1'],
  ['§.a', { a: 1 }, '({"a":1}).a', 1],
  ['(() => §)().a', { a: 1 }, '(() => ({"a":1}))().a', 1],
  ['x = 1\n§.a', { a: 2 }, 'x = 1\n;({"a":2}).a', 2],
  ['x = 1\n§.length', [7], 'x = 1\n;[7].length', 1],
  ['x = 1\n§.toFixed()', 2, 'x = 1\n;(2).toFixed()', '2'],
  ['if (0)\n§.a', { a: 1 }, 'if (0)\n({"a":1}).a', undefined],
  ['typeof§', 1, 'typeof 1', 'number'],
  ['§in [1]', 0, '0 in [1]', true],
  ['0<!-§', -1, '0<!- -1', false],
  ['({ §: 1 })[-1]', -1, '({ [-1]: 1 })[-1]', 1],
  ['({ §: 1 }).__proto__', '__proto__', '({ ["__proto__"]: 1 }).__proto__', 1],
])('%j with %j is made to work', (source, value, code, result) => {
  expect(filled(source, value)).toBe(code);
  expect(runInNewContext(code)).toBe(result);
});

test.each([
  ['5 - §', -1],
  ['5+§', -1],
  ['(yield) / 2 + a.await / §', 1],
  ['2 ** §', -1],
  ['§ ** 2', 1],
  ['§.toFixed()', 1.5],
  ['§ .toFixed()', 1],
  ['x = a ? § : b', { a: 1 }],
  ['x = { a: §, ...b }', { a: 1 }],
  ['f(...§)', [1]],
  ['x = 1\n§.length', 'a'],
  ['x = { §: 1 }', 'a'],
  ['x = { get §() {} }', 'a'],
  ['class A { static § = 1 }', 'a'],
  ['function f() { return§ }', 'a'],
])('%j with %j needs nothing added', (source, value) => {
  expect(filled(source, value)).toBe(source.replace('§', JSON.stringify(value)));
});

test.each([
  ["alert('Hi §')", 'Ada', 'in a string'],
  ['x = "§"', 'Ada', 'in a string'],
  ['x = `${1} §`', 'Ada', "in a template's text"],
  ['if (a) /§/.test(b)', 'Ada', 'in a regular expression'],
  ['x = §px', 5, 'against a name'],
  ['row§ = 1', 'Ada', 'against a name'],
  ['x = 1.5§', 1.5, 'against a name'],
  ['user.§', 'Ada', 'after a dot'],
  ['f(a §)', 1, 'right after another value'],
  ['x = { § }', { a: 1 }, 'where a key belongs'],
  ["x = '§px'", 5, 'in a string'],
  ['JSON.parse("§")', { a: 1 }, 'in a string'],
  ["find('[name=§]')", 'a', 'in a string'],
  ['x = `§`', true, "in a template's text"],
  ['// §', 'a', 'in a comment'],
  ['<!-- §', 'a', 'in a comment'],
  ['/a{§}/', 3, 'in a regular expression'],
  ['var in§', 3, 'against a name'],
  ['f(.§)', 5, 'against a name'],
  ['f(§n)', 5, 'against a name'],
  ['§..toFixed()', 1, 'against a name'],
  ['rows§', [0], 'against a name'],
  ['x = yield / 2 + "/," + §', 1, 'after "await /" or "yield /"'],
  ['await /"/.test(§)', 1, 'after "await /" or "yield /"'],
])('%j with %j is refused', (source, value, place) => {
  const { code, message } = thrown(() => filled(source, value));
  expect(code).toBe('INVALID_CONTENT');
  expect(message).toContain(`Hole 1 of javascript\`\` stands ${place}`);
  expect(message).not.toContain('\n  near ');
  vi.stubEnv('NODE_ENV', 'development');
  onTestFinished(() => vi.unstubAllEnvs());
  expect(thrown(() => filled(source, value)).message).toContain(
    `near ${source.replace('§', '${…}')}`,
  );
});

/** Statements that a reader of tokens could stumble on. */
const NOISE = [
  `x = /"/.test('"')`,
  `x = /[/'"]\\//g`,
  `x = "a\\"/'" + 'b\\'/"'`,
  'x = `a${`"${n}`}/${{ a: 1 }.a}\'`',
  `if (n) /'/.test(n)`,
  `for (const k of /"/.exec('"')) /'/.test(k)`,
  `x = (n) / 2 + '/"'.length`,
  `x = [n][0] / 2 + "/'".length`,
  `{} /"/.test(n)`,
  `x = {} / 2 + '/"'`,
  `function f() {} /'/.test(n)`,
  `x = function () {} / 2 + "/'"`,
  `x = async function () {} / 2 + "/'"`,
  `x = class {} / 2 + "/'"`,
  `x = () => {}\n/"/.test(n)`,
  `x = n++ / 2 + '/"'`,
  `n\n++/"/.lastIndex`,
  `x = typeof /"/`,
  `x = { if: 1, class: 2 }.if / 2 + '/"'`,
  `x = n?.return / 2 + '/"'`,
  `x = n ? {} / 2 : {} / 2 + '/"'`,
  `a: {} /"/.test(n)`,
  `if (!n) {} else /"/.test(n)`,
  `x = 1. / 2 + '/"'`,
  `x = n-->0 + '"'`,
  `/* " ' \` */ n`,
  `n // " ' \`\n`,
  `n <!-- " \`\n`,
  `n\n--> ' \`\n`,
];
const USES = [
  'put(§)',
  'put(5-§)',
  'put(-§)',
  'put(§ ** 2)',
  'put(8 /§/ 2)',
  'put(§?.toString())',
  'put(§?.["length"])',
  'put(typeof§)',
  'put(§in{})',
  'put((() => §)())',
  'put((function () { return§ })())',
  'put(n ? § : 0)',
  'put(`"${§}`)',
  'put({ a: § })',
  '§.constructor && put(1)',
  '§ === null || put(2)',
  'switch (1) { case 1: § == 0 || put(3) }',
  'if (n) § == 0 || put(4)',
];
const RUNS = { seed: 21, numRuns: 600 };
const noise = fc
  .array(fc.tuple(fc.constantFrom(...NOISE), fc.constantFrom(';', '\n;', ';\n')), { maxLength: 3 })
  .map((statements) => statements.flat().join(''));

function outcome(code, globals) {
  const given = [];
  try {
    runInNewContext(code, { n: 1, put: (value) => given.push(value), ...globals });
  } catch (error) {
    given.push(error.name);
  }
  return JSON.stringify(given);
}

test('a hole gives what a variable with its value would', () => {
  const values = fc.oneof(fc.integer({ min: -9, max: 9 }), hostileText, fc.jsonValue());
  const gaps = fc.constantFrom('', 'x = n\n', 'x = () => {}\n', 'x = function () {} // "\n');
  fc.assert(
    fc.property(noise, gaps, fc.constantFrom(...USES), values, (before, gap, use, value) => {
      const source = before + gap + use;
      const withVariable = source.replace('§', ' HOLE ');
      expect(parseSync('a.js', withVariable, { sourceType: 'script' }).errors).toEqual([]);
      const HOLE = JSON.parse(JSON.stringify(value));
      expect(outcome(filled(source, value))).toBe(outcome(withVariable, { HOLE }));
    }),
    RUNS,
  );
});

test('at every offset, a hole is taken for what the parser finds there', () => {
  const parse = (source) => parseSync('a.js', source, { sourceType: 'script' });
  const hasHole = ({ program }, node) => node.test(JSON.stringify(program));
  for (const statement of NOISE) {
    for (let at = 0; at <= statement.length; at++) {
      const source = `${statement.slice(0, at)} § ${statement.slice(at)}`;
      const asName = parse(source.replace('§', 'HOLE'));
      if (asName.errors.length) continue;
      const asValue = parse(source.replace('§', '(HOLE + 1)'));
      if (!hasHole(asName, /"name":"HOLE"/)) {
        expect(() => filled(source, 1), source).toThrow(/in a (string|template|regular|comment)/);
      } else if (!asValue.errors.length && hasHole(asValue, /"name":"HOLE"/)) {
        expect(parse(filled(source, { a: 1 })).errors, source).toEqual([]);
      }
    }
  }
});
