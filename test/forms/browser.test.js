import { attr, defer, fillForm, renderAsync } from 'caribou';
import { compile } from 'caribou/compiler';
import { b, form, input, optgroup, option, select, textarea } from 'caribou/html';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { evaluate } from '../compiler/run.js';
import { describeInChromium } from '../support/browser.js';
import { describeFormPage, formPages } from '../support/generated-forms.js';
import { turn } from '../support/streams.js';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) };

const textOf = (...more) =>
  fc.string({ unit: fc.constantFrom(...'ab <>&"\'é😀\xa0', '&amp;', ...more), maxLength: 5 });
const line = textOf('\t');
const lines = textOf('\r\n', '</textarea>');
const choices = fc.uniqueArray(lines, { minLength: 1, maxLength: 4 });
const words = fc.uniqueArray(
  textOf().map((text) => `(${text.replace(/ +/g, ' ')})`),
  { minLength: 1 },
);
const picking = (lists, limits) =>
  lists.chain((all) => fc.subarray(all, limits).map((values) => ({ all, values })));
const ONE = { minLength: 1, maxLength: 1 };

const kind = (cases, print) =>
  cases.map((each) => ({ values: each.values, print: (name) => print(name, each) }));
const listOf = (text) => fc.record({ values: fc.array(text, { minLength: 1, maxLength: 3 }) });
const boxes =
  (type) =>
  (name, { all }) =>
    all.map((value) => input({ name, type, value, checked: true }));
const options = (all) => () => {
  option({ value: all[0], disabled: true }, 'Disabled');
  optgroup({ label: 'Disabled', disabled: true }, () => option({ value: all.at(-1) }));
  optgroup({ label: 'All' }, () => all.map((value) => option({ value, selected: true }, 'Text')));
};

/** Controls of one name, with values that they could have submitted. */
const field = fc.oneof(
  kind(listOf(line), (name, { values }) => {
    input({ name, disabled: true });
    for (const _ of values) input({ value: 'default' }, () => attr('name', name));
  }),
  kind(listOf(lines), (name, { values }) => values.map(() => textarea({ name }, 'default'))),
  kind(picking(choices), boxes('checkbox')),
  kind(picking(choices, { maxLength: 1 }), boxes('radio')),
  kind(picking(fc.constant(['on'])), (name) => input({ name, type: 'checkbox' })),
  kind(picking(choices, ONE), (name, { all }) => select({ name }, options(all))),
  kind(picking(choices), (name, { all }) => select({ name, multiple: true }, options(all))),
  kind(picking(words, ONE), (name, { all }) =>
    select({ name }, () =>
      all.map((word) => option('\n ', () => b(word.replaceAll(' ', ' \t')), ' ')),
    ),
  ),
);

/** Each way to name the field `key`, and to keep its values in an object. */
const NAMINGS = [
  (key, values) => [key, values],
  (key, values) => [`${key}[]`, values],
  (key, values) => [`${key}[constructor]`, { constructor: values }],
  (key, values) => [`${key}[0].a`, [{ a: values }]],
];

const forms = fc.record({
  fields: fc.array(fc.tuple(field, fc.constantFrom(...NAMINGS), fc.boolean()), { minLength: 1 }),
  source: fc.constantFrom('object', 'query', 'data'),
  indent: fc.boolean(),
});

async function printed({ fields, source, indent }) {
  const sources = { object: {}, query: new URLSearchParams(), data: new FormData() };
  const controls = fields.map(([{ values, print }, naming, waits], index) => {
    const [name, kept] = naming(`f${index}`, values.length === 1 ? values[0] : values);
    if (values.length) sources.object[`f${index}`] = kept;
    for (const value of values)
      for (const each of ['query', 'data']) sources[each].append(name, value);
    return () => (waits ? defer(Promise.resolve(name), print) : print(name));
  });
  const html = await renderAsync(() => form(() => fillForm(sources[source], controls)), { indent });
  return { html, expected: [...sources.query] };
}

class Id {
  #text;
  constructor(text) {
    this.#text = text;
  }
  toJSON() {
    return this.#text;
  }
}

/** Like a model of an ORM, it has getters on its class and no fields of its own. */
function modelOf(fields) {
  class Model {}
  for (const [name, value] of Object.entries(fields))
    Object.defineProperty(Model.prototype, name, { get: () => value });
  return new Model();
}

const days = fc
  .date({ min: new Date('1890-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 10));
const roles = fc.constantFrom('admin', 'editor', 'viewer', '<"&', ' a  b ');
const roleSelect = (name, multiple) =>
  select({ name, multiple }, () =>
    ['admin', 'editor'].map((role) => option({ value: new Id(role) }, new Id(role))),
  );
const typed = (type, more) => (name) => input({ name, type, ...more });

/** A value as a program holds it, its control, and what that should submit. Dates are made in the test's zone. */
const storedField = fc.oneof(
  // São Paulo had no midnight on that day.
  fc
    .oneof(days, fc.constant('2018-11-04'))
    .map((day) => [() => new Date(`${day}T00:00`), typed('date'), [day]]),
  days.map((day) => [() => new Date(day), typed('date'), [day]]),
  days.map((day) => [
    () => new Date(`${day.slice(0, 7)}-01T00:00`),
    typed('month'),
    [day.slice(0, 7)],
  ]),
  fc.constant([() => new Date(2024, 0, 1), typed('week'), ['2024-W01']]),
  days.map((day) => [() => new Date(`${day}T23:00Z`), typed('datetime-local'), [`${day}T23:00`]]),
  roles.map((role) => [() => role, roleSelect, [role]]),
  roles.map((role) => [() => new Id(role), roleSelect, [role]]),
  fc.constant([() => null, roleSelect, ['']]),
  fc
    .subarray(['admin', 'editor', 'viewer', 'guest'])
    .map((list) => [() => list, (name) => roleSelect(name, true), list]),
  line.map((text) => [() => new Id(text), typed('text'), [text]]),
  fc.constant([
    () => ['a@b.example', 'c@d.example'],
    typed('email', { multiple: true }),
    ['a@b.example,c@d.example'],
  ]),
);

async function printedModel(fields) {
  const nameOf = (index) => `user[f${index}]`;
  const user = modelOf(Object.fromEntries(fields.map(([make], index) => [`f${index}`, make()])));
  const controls = fields.map(
    ([, print], index) =>
      () =>
        print(nameOf(index)),
  );
  return {
    html: await renderAsync(() => form(() => fillForm(modelOf({ user }), controls))),
    expected: fields.flatMap(([, , sent], index) => sent.map((text) => [nameOf(index), text])),
  };
}

afterEach(() => vi.unstubAllEnvs());

async function after(turns) {
  for (let count = 0; count < turns; count++) await turn();
}

/** Runs in the page: for each section, its forms' entries and its controls that submit nothing. */
function readSections() {
  const idleIn = (root) => [
    ...root.querySelectorAll('[data-expected]'),
    ...[...root.querySelectorAll('template')].flatMap((each) => idleIn(each.content)),
  ];
  return [...document.querySelectorAll('section')].map((section) => ({
    entries: [...section.querySelectorAll('form')].map((each) => [...new FormData(each)]),
    idle: idleIn(section).map((each) => ({
      state: each.type === 'checkbox' ? String(each.checked) : each.value,
      expected: each.dataset.expected,
    })),
  }));
}

describeInChromium('a filled form', (newPage) => {
  test('gives its values back when it is submitted untouched', async () => {
    const cases = await Promise.all(fc.sample(forms, { seed: 1, numRuns: 300 }).map(printed));
    const page = await newPage();
    await page.setContent(`<!DOCTYPE html>${cases.map(({ html }) => html).join('')}`);
    // A submission sends the form's entries, with CRLF for each line end.
    const submitted = await page.evaluate(() =>
      [...document.forms].map((each) =>
        [...new FormData(each)].map(([name, value]) => [name, value.replace(/\r?\n/g, '\r\n')]),
      ),
    );
    for (const [index, { html, expected }] of cases.entries())
      expect(submitted[index], html).toEqual(expected);
  });

  test.each([
    ['Europe/Paris', -60],
    ['Pacific/Auckland', -780],
    ['America/Sao_Paulo', 180],
  ])('gives back dates, unknown select values and models in %s', async (zone, offset) => {
    vi.stubEnv('TZ', zone);
    expect(new Date(2024, 0, 1).getTimezoneOffset()).toBe(offset);
    const samples = fc.sample(fc.array(storedField, { minLength: 1 }), {
      ...SETTINGS,
      numRuns: 100,
    });
    const cases = await Promise.all(samples.map(printedModel));
    const page = await newPage({ timezoneId: zone });
    await page.setContent(`<!DOCTYPE html>${cases.map(({ html }) => html).join('')}`);
    const submitted = await page.evaluate(() =>
      [...document.forms].map((each) => [...new FormData(each)]),
    );
    for (const [index, { html, expected }] of cases.entries())
      expect(submitted[index], html).toEqual(expected);
  });

  test.each([
    ['plain', (source) => source],
    ['compiled', (source) => compile(source, 'page.js').code],
  ])('keeps its turns in any structure (%s)', async (_, build) => {
    const cases = await Promise.all(
      fc.sample(formPages, SETTINGS).map(async (generated, index) => {
        const described = describeFormPage(generated, `form${index}`);
        const print = evaluate(build(described.source));
        return { ...described, html: await renderAsync(() => print(described.values, after)) };
      }),
    );
    const page = await newPage();
    const sections = cases.map(({ html }) => `<section>${html}</section>`);
    await page.setContent(`<!DOCTYPE html>${sections.join('')}`);
    const found = await page.evaluate(readSections);
    // The shortest page that is wrong is the easiest to read.
    const shortestFirst = [...cases.entries()].sort(
      ([, x], [, y]) => x.html.length - y.html.length,
    );
    for (const [index, { source, html, entries, idleCount }] of shortestFirst) {
      const { idle, entries: submitted } = found[index];
      const description = `${source}\n${html}\n`;
      expect(submitted, description).toEqual(entries);
      expect(idle, description).toHaveLength(idleCount);
      for (const { state, expected } of idle) expect(state, description).toBe(expected);
    }
  });
});
