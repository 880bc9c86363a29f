// Generates pages with two forms under one `fillForm`, and says what each form should submit.
import fc from 'fast-check';

const NAMES = ['a', 'b[]'];
const KINDS = [
  ...['text', 'text', 'textarea', 'select', 'multiple'],
  ...['hidden', 'renewedHidden', 'ticked', 'unticked', 'radio', 'otherRadio'],
];

const nodeOf = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });
const often = (arbitrary) => ({ weight: 4, arbitrary });
const control = nodeOf('control', {
  name: fc.constantFrom(...NAMES),
  formAttribute: fc.constantFrom(undefined, undefined, undefined, 0, 1),
  variant: fc.nat(3),
});

function nodesOf(depth) {
  if (!depth) return fc.array(control, { minLength: 1, maxLength: 2 });
  const inner = nodesOf(depth - 1);
  const legend = nodeOf('legend', { inner });
  const moved = (content) => [
    nodeOf('wait', { turns: fc.nat(3), inner: content }),
    nodeOf('outlet', { isGivenFirst: fc.boolean(), inner: content }),
  ];
  // Of two legends, the first is the one that is printed first.
  const legends = fc.oneof(
    often(fc.array(legend, { maxLength: 2 })),
    ...moved(fc.tuple(legend)).map((each) => fc.tuple(each)),
  );
  const children = fc.tuple(legends, inner).map((lists) => lists.flat());
  const node = fc.oneof(
    often(control),
    nodeOf('fieldset', { disabled: fc.constantFrom(true, true, false), inner: children }),
    nodeOf('template', { inner }),
    nodeOf('div', { inner: fc.oneof(inner, fc.tuple(legend)) }),
    ...moved(inner),
  );
  return fc.array(node, { minLength: 1, maxLength: 3 });
}

/** For each name, the kinds of its live controls in the order of their turns. Both forms follow the same list. */
export const formPages = fc.record({
  kinds: fc.tuple(...NAMES.map(() => fc.array(fc.constantFrom(...KINDS), { minLength: 1 }))),
  before: fc.oneof(fc.constant([]), nodesOf(1)),
  forms: fc.tuple(nodesOf(2), nodesOf(2)),
  after: fc.oneof(fc.constant([]), nodesOf(1)),
  isQuery: fc.boolean(),
});

/** What `fillForm` is given for a live control, what that then submits, and its code. */
function liveControl(kind, value) {
  const input = (more) => (attributes) => `input(${JSON.stringify({ ...attributes, ...more })})`;
  const holder = (tag, more, content) => (attributes) =>
    `${tag}(${JSON.stringify({ ...attributes, ...more })}, ${content})`;
  const options = `() => { option({ selected: true }, 'no'); option('${value}'); option('${value}+'); }`;
  // Until its form is parsed, a radio with a `form` attribute would share a group with the other's.
  const radio = (more) => (attributes) =>
    input({ type: attributes.form ? 'checkbox' : 'radio', ...more })(attributes);
  const [given, code, submitted = given] = {
    text: [[value], input({ value: 'default' })],
    textarea: [[value], holder('textarea', {}, "'default'")],
    select: [[value], holder('select', {}, options)],
    multiple: [[value, `${value}+`], holder('select', { multiple: true }, options)],
    hidden: [[value], input({ type: 'hidden', value })],
    renewedHidden: [[value], input({ type: 'hidden', value: 'new' }), ['new']],
    ticked: [[value], input({ type: 'checkbox', value })],
    unticked: [[], input({ type: 'checkbox', value, checked: true })],
    radio: [[value], radio({ value })],
    otherRadio: [[], radio({ value, checked: true })],
    leftOver: [[], input({ value: 'default' }), ['']],
  }[kind];
  return { given, code, submitted, keepsAll: kind === 'multiple' };
}

/** A control that no form submits, with the state that it should have in `data-expected`. */
function idleControl({ variant, name }, form, isNameLive) {
  const call = (attributes, expected) =>
    `input(${JSON.stringify({ form, ...attributes, 'data-expected': expected })})`;
  if (variant === 0) return call({ name: 'readOnly', value: 'default' }, 'shown');
  const own = isNameLive ? name : 'missing';
  return variant === 1
    ? call({ name: own, type: 'checkbox', value: 'idle', checked: true }, 'true')
    : call({ name: own, value: 'default' }, 'default');
}

/** Given content runs after its pass, in the order of its `into` or its outlet, whichever came first. */
function passOfOutlet({ isGivenFirst }, { order, isBelowWait }, position) {
  const own = isGivenFirst && !order ? `~0${9000 - position}` : `${order}~${1000 + position}`;
  return { order: own, isBelowWait };
}

/** Copies the nodes, and adds their controls to `controls` in page order. */
function place(nodes, scope, controls) {
  return nodes.map((node) => {
    const { kind } = node;
    if (kind === 'control') {
      const formAttribute = node.formAttribute ?? (scope.form === undefined ? 0 : undefined);
      const owner = formAttribute ?? scope.form;
      // Controls take turns as they run, and those below a wait afterwards, in page order.
      const turn = `${scope.pass.isBelowWait ? '~' : `0${scope.pass.order}`} ${1000 + controls.length}`;
      controls.push({ ...node, formAttribute, owner, isIdle: scope.isIdle, turn });
      return controls.at(-1);
    }
    // Waits and outlets print no element, so a legend in one is still its fieldset's child.
    const isElement = kind !== 'wait' && kind !== 'outlet';
    const inner = { ...scope, fieldset: isElement ? undefined : scope.fieldset };
    if (kind === 'wait') scope.pass.isBelowWait = true;
    if (kind === 'outlet') inner.pass = passOfOutlet(node, scope.pass, controls.length);
    if (kind === 'form') inner.form = node.index;
    if (kind === 'template' || node.disabled) inner.isIdle = true;
    if (kind === 'fieldset') inner.fieldset = { standsIdle: scope.isIdle, hasLegend: false };
    if (kind === 'legend' && scope.fieldset && !scope.fieldset.hasLegend) {
      scope.fieldset.hasLegend = true;
      inner.isIdle = scope.fieldset.standsIdle;
    }
    return { ...node, inner: place(node.inner, inner, controls) };
  });
}

function sourceOf(nodes, codeOfControl, idOf) {
  const [givenFirst, givenLast] = [[], []];
  let outletCount = 0;
  const code = (list) => list.map((node) => `${statement(node)};`).join(' ');
  function statement(node) {
    if (node.kind === 'control') return codeOfControl.get(node);
    const block = `() => { ${code(node.inner)} }`;
    if (node.kind === 'form') return `form({ id: '${idOf(node.index)}' }, ${block})`;
    if (node.kind === 'fieldset') return `fieldset({ disabled: ${node.disabled} }, ${block})`;
    if (node.kind === 'wait') return `defer(after(${node.turns}), ${block})`;
    if (node.kind !== 'outlet') return `${node.kind}(${block})`;
    const name = `outlet${outletCount++}`;
    (node.isGivenFirst ? givenFirst : givenLast).unshift(`into('${name}', ${block});`);
    return `outlet('${name}')`;
  }
  const body = code(nodes);
  return `import { defer, fillForm, into, outlet } from 'caribou';
    import { div, fieldset, form, input, legend, option, select, template, textarea } from 'caribou/html';
    export default (values, after) => fillForm(values, () => {
      ${givenFirst.join(' ')} ${body} ${givenLast.join(' ')}
    });`;
}

/** A page's module and values, and each form's entries. The forms' ids begin with `prefix`. */
export function describeFormPage({ kinds, before, forms, after, isQuery }, prefix) {
  const idOf = (index) => (index === undefined ? undefined : `${prefix}-${index}`);
  const lists = Object.fromEntries(
    NAMES.map((name, index) => [
      name,
      kinds[index].map((kind, turn, all) =>
        liveControl(
          kind === 'radio' && all.indexOf(kind) < turn ? 'ticked' : kind,
          `${name[0]}${turn}`,
        ),
      ),
    ]),
  );
  const given = NAMES.flatMap((name) =>
    lists[name].flatMap((each) => each.given.map((value) => [name, value])),
  );
  const valuesOf = (wanted) => given.filter(([name]) => name === wanted).map(([, value]) => value);

  const controls = [];
  const formNodes = forms.map((inner, index) => ({ kind: 'form', index, inner }));
  const nodes = place(
    [...before, ...formNodes, ...after],
    { isIdle: false, pass: { order: '' } },
    controls,
  );
  const entries = forms.map(() => []);
  const codeOfControl = new Map();
  for (const control of controls) {
    const { name, owner } = control;
    const form = idOf(control.formAttribute);
    const live = controls
      .filter((each) => !each.isIdle && each.name === name && each.owner === owner)
      .sort((one, other) => (one.turn < other.turn ? -1 : 1));
    if (control.isIdle) {
      const own = kinds[NAMES.indexOf(name)];
      const isShown = live.some((_, turn) => !/hidden/i.test(own[turn]));
      codeOfControl.set(control, idleControl(control, form, isShown));
      continue;
    }
    // A query with fewer than two values for a name holds no list, so there are no turns to use up.
    const hasTurns = valuesOf(name).length > +isQuery;
    const spare = liveControl(hasTurns ? 'leftOver' : 'unticked', 'spare');
    const { code, submitted, keepsAll } = lists[name][live.indexOf(control)] ?? spare;
    codeOfControl.set(control, code({ name, form }));
    const values = keepsAll && live.length === 1 ? valuesOf(name) : submitted;
    entries[owner].push(...values.map((value) => [name, value]));
  }
  return {
    source: sourceOf(nodes, codeOfControl, idOf),
    values: isQuery
      ? new URLSearchParams([...given, ['readOnly', 'shown']])
      : { a: valuesOf('a'), b: valuesOf('b[]'), readOnly: 'shown' },
    entries,
    idleCount: controls.filter((each) => each.isIdle).length,
  };
}
