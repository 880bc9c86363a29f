// Generates sites, whose pages share cached components, and the requests that they get.
import fc from 'fast-check';

/**
 * Outlet names and `once` keys. Content given to one calls only those after it, so no call can
 * displace its own cause. Only `foot` has several outlets, and so its content gives nothing.
 */
const TARGETS = ['head', 'icons', 'side', 'list', 'chart', 'label', 'foot', 'legend'];
const ONCE_KEYS = ['icons', 'chart', 'legend'];
/** A page may lack these outlets, so they are given to with `orHere`. */
const OPTIONAL = ['side', 'label'];
const COMPONENT_COUNT = 3;

const weighted = (weight, arbitrary) => ({ weight, arbitrary });
const mostly = (usual, ...others) => fc.oneof(weighted(3, fc.constant(usual)), ...others);
const nodeOf = (kind, fields) =>
  fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });
const leaves = (...kinds) => fc.constantFrom(...kinds).map((kind) => ({ kind }));
const outletOf = (name) =>
  nodeOf('outlet', { name: fc.constant(name), hasFallback: fc.boolean(), isWrapped: fc.boolean() });
const use = nodeOf('cached', { component: fc.nat(COMPONENT_COUNT - 1) });

function nodesOf(depth) {
  const leaf = fc.oneof(
    weighted(8, leaves('data')),
    weighted(5, leaves('input', 'input', 'input', 'hidden')),
    weighted(3, leaves('script', 'script', 'script', 'nonceInMeta', 'nonceInCode')),
    weighted(2, leaves('throw')),
    weighted(6, use),
    outletOf('foot'),
  );
  if (!depth) return fc.array(leaf, { maxLength: 2 });
  const inner = nodesOf(depth - 1);
  const returnsText = mostly(false, fc.constant(true));
  const into = nodeOf('into', {
    name: fc.constantFrom(...TARGETS.filter((name) => !ONCE_KEYS.includes(name))),
    key: fc.constantFrom(undefined, undefined, 'a', 'b'),
    replace: mostly(false, fc.constant(true)),
    gives: mostly('block', fc.constantFrom('undefined', "''", 'block')),
    returnsText,
    inner,
  });
  const once = nodeOf('once', { name: fc.constantFrom(...ONCE_KEYS), returnsText, inner });
  const wait = nodeOf('wait', { isList: fc.boolean(), hasError: fc.boolean(), inner });
  const wrapper = fc.oneof(
    ...['div', 'provide', 'fillForm', 'fillForm', 'undone'].map((kind) => nodeOf(kind, { inner })),
  );
  const node = fc.oneof(weighted(4, leaf), weighted(3, into), weighted(2, once), wait, wrapper);
  return fc.array(node, { maxLength: 4 });
}

const page = fc.record({
  outlets: fc.tuple(...['head', 'side', 'list', 'label', 'foot'].map(outletOf)),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  hasSide: fc.boolean(),
  labelPlace: fc.constantFrom('p', 'title', 'style', 'svg', undefined),
  parts: fc.array(fc.tuple(fc.oneof(fc.constant(0), fc.nat(5)), nodesOf(2), use), {
    minLength: 1,
    maxLength: 3,
  }),
});

function arrange({ outlets, order, hasSide, labelPlace, parts }) {
  const partsAt = (place) =>
    parts.filter(([at]) => at === place).flatMap(([, nodes, last]) => [...nodes, last]);
  const outletAt = (index) => {
    const outlet = outlets[index];
    if (outlet.name === 'label') return labelPlace ? [{ kind: 'label', place: labelPlace }] : [];
    return outlet.name === 'side' && !hasSide ? [] : [outlet];
  };
  return [
    ...order.flatMap((index, place) => [...partsAt(place), ...outletAt(index)]),
    ...partsAt(5),
  ];
}

/** Numbers the nodes, and leaves out the calls that could make a paradox or an endless page. */
function settle(site) {
  const components = [];
  let count = 0;
  const firstTarget = (nodes) =>
    Math.min(
      ...nodes.map(({ kind, name, component, inner = [] }) => {
        if (kind === 'cached') return firstTarget(components[component]);
        return name ? TARGETS.indexOf(name) : firstTarget(inner);
      }),
    );
  const replaces = (nodes = []) =>
    nodes.some((node) => node.replace || replaces(components[node.component] ?? node.inner));
  const keep = (nodes, within, isGiven) =>
    nodes.flatMap((original) => {
      const node = { ...original, id: count++ };
      if (node.kind === 'cached') {
        const component = components[node.component];
        const fits = component && firstTarget(component) > within;
        return fits && !(isGiven && replaces(component)) ? [node] : [];
      }
      const target = node.name ? TARGETS.indexOf(node.name) : within;
      if (node.kind === 'into') {
        node.orHere = OPTIONAL.includes(node.name);
        if (node.orHere || target === within)
          Object.assign(node, { key: undefined, replace: false });
        if (isGiven) node.replace = false;
        if (node.name === 'label') node.inner = [{ kind: 'data' }];
      }
      const mayRepeat = node.kind === 'into' && !node.orHere && node.name !== 'foot';
      if (node.name && (mayRepeat ? target < within : target <= within)) return [];
      if (node.inner) node.inner = keep(node.inner, target, isGiven || node.kind === 'into');
      return [node];
    });
  for (const { nodes, within } of site.components)
    components.push(keep(nodes, within, within >= 0));
  return { components, pages: site.pages.map((each) => keep(arrange(each), -1)) };
}

export const sites = fc
  .record({
    components: fc.array(fc.record({ nodes: nodesOf(2), within: fc.constantFrom(-1, -1, 1, 4) }), {
      minLength: COMPONENT_COUNT,
      maxLength: COMPONENT_COUNT,
    }),
    pages: fc.array(page, { minLength: 1, maxLength: 2 }),
  })
  .map(settle);

/** Each request's data is its `version`. A node fails if its id, modulo 7, is among the `faults`. */
export const requestLists = fc
  .array(
    fc.record({
      page: fc.nat(1),
      way: fc.constantFrom('render', 'renderAsync', 'renderStream'),
      language: mostly('en', fc.constant('fr')),
      valueCount: fc.nat(4),
      faults: fc.oneof(fc.constant([]), fc.uniqueArray(fc.nat(6), { maxLength: 4 })),
      delays: fc.array(fc.nat(3), { minLength: 5, maxLength: 5 }),
    }),
    { minLength: 2, maxLength: 8 },
  )
  .map((requests) =>
    requests.map((request, version) => ({
      ...request,
      version,
      nonce: `nonce${version % 2 ? '/' : '+'}of${version}`,
      values: Array.from({ length: request.valueCount }, (_, turn) => `v${version}.${turn}`),
    })),
  );

/** `render` cannot wait, so there a wait's block is printed directly and has no `error`. */
export function failsIn(request, node) {
  return request.faults.includes(node.id % 7) && !(node.hasError && request.way === 'render');
}

const LABEL_PLACES = {
  p: "p(() => outlet('label'))",
  title: "title(() => outlet('label'))",
  style: "style(() => outlet('label'))",
  svg: "svg(() => style(() => outlet('label')))",
};

const code = (nodes) => nodes.map((node) => `${statement(node)};`).join(' ');
const block = (node) => `() => { ${code(node.inner)} }`;
const literal = ({ id, hasError }) => JSON.stringify({ id, hasError });

const STATEMENTS = {
  data: () => 'print(data())',
  input: () => "input({ name: 'v' })",
  hidden: () => "input({ name: 'v', type: 'hidden' })",
  script: () => "script({ src: '/a.js' })",
  nonceInMeta: () => 'meta({ content: request.nonce })',
  nonceInCode: () => 'javascript`n = ${request.nonce}`',
  throw: (node) => `check(${literal(node)})`,
  cached: (node) => `component${node.component}()`,
  div: (node) => `div(${block(node)})`,
  provide: (node) => `language.provide('de', ${block(node)})`,
  fillForm: (node) => `fillForm({ v: request.values }, ${block(node)})`,
  undone: (node) =>
    `try { div(() => { ${code(node.inner)} throw 0; }); } catch (error) { if (error) throw error; }`,
  label: (node) => LABEL_PLACES[node.place],
  once: (node) => `once('${node.name}', ${block(node)})`,
  into(node) {
    const { name, gives, key, replace, orHere } = node;
    const options = JSON.stringify({ key, replace: replace || undefined, orHere });
    return `into('${name}', ${gives === 'block' ? block(node) : gives}, ${options})`;
  },
  outlet({ name, hasFallback, isWrapped }) {
    const fallback = hasFallback ? '() => i(data())' : 'undefined';
    const options = isWrapped ? ', { around: (content) => aside(content) }' : '';
    return `outlet('${name}', ${fallback}${options})`;
  },
  wait(node) {
    const [call, source] = node.isList ? ['each', 'loadList'] : ['defer', 'load'];
    const options = node.hasError ? "{ error: () => b('error') }" : '{}';
    return `{
      const content = ${block(node)};
      if (request.way === 'render') { check(${literal(node)}); print(content); }
      else ${call}(() => ${source}(${literal(node)}), content, ${options});
    }`;
  },
};

function statement(node) {
  const call = STATEMENTS[node.kind](node);
  return node.returnsText ? `div(() => { ${call}; return 'text'; })` : call;
}

/** A module whose default export takes what one request has, and gives the site's pages. */
export function sourceOf({ components, pages }) {
  const definitions = components.map(
    (nodes, index) => `const component${index} = () => cached([${index}, language.get()], () => {
      print('[${index}@' + request.version + ']'); ${code(nodes)}
    }, { store });`,
  );
  return `import { cached, defer, each, fillForm, into, once, outlet, print } from 'caribou';
    import { javascript } from 'caribou/extended';
    import { aside, b, div, i, input, meta, p, script, style, title } from 'caribou/html';
    import { svg } from 'caribou/svg';
    export default ({ request, store, language, check, load, loadList }) => {
      const data = () => '(' + request.version + '&' + language.get() + ')';
      ${definitions.join('\n')}
      return [${pages.map((nodes) => `() => { ${code(nodes)} }`).join(',\n')}];
    };`;
}
