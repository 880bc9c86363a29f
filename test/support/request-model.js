// What a request to a site of request-pages.js may be answered with. It uses nothing of Caribou.
//
// A page is laid out as a list of pieces. A piece belongs to the cached block whose code made it,
// if any, and its text is a function of the request whose data that block shows.
import { failsIn } from './request-pages.js';

const STAMP = /\[(\d+)@(\d+)]/g;
const LABEL_TAGS = {
  p: () => ['<p>', '</p>'],
  title: () => ['<title>', '</title>'],
  style: (nonce) => [`<style nonce="${nonce}">`, '</style>'],
  svg: (nonce) => [`<svg><style nonce="${nonce}">`, '</style></svg>'],
};

/** Each cached block begins with a stamp, which tells whose data it claims to show. */
export function stampsIn(html) {
  return [...html.matchAll(STAMP)].map(([, component, version]) => ({
    component: Number(component),
    version: Number(version),
  }));
}

const mayGive = (nodes) => /"into"|"cached"/.test(JSON.stringify(nodes));

/** Paths sort as their calls stand, with given content at its `into`. */
function giftsThatCount(calls) {
  let gifts = [];
  for (const call of calls.toSorted((a, b) => (a.scope.path < b.scope.path ? -1 : 1))) {
    const { key, replace } = call.node;
    if (replace) gifts = gifts.filter((gift) => key !== undefined && gift.node.key !== key);
    if (key === undefined || !gifts.some((gift) => gift.node.key === key)) gifts.push(call);
  }
  return gifts;
}

/** One walk in page order, in which outlets print the `into` calls that the last walk met. */
function walk(site, request, choices, earlier) {
  const { ranBlocks, printers } = choices;
  const page = site.pages[request.page % site.pages.length];
  const { nonce } = request;
  const result = { pieces: [], calls: [], onceCalls: [], failingBlocks: [], mayGiveLate: false };
  const [onceKeys, outletsPassed, turns] = [new Set(), new Set(), new Map()];
  let hasWaited = false;

  const hasOutlet = (name) => page.some((node) => (node.name ?? node.kind) === name && !node.inner);
  const fixed = (text) => ({ text: () => text });
  const wrap = (open, pieces, close) => [fixed(open), ...pieces, fixed(close)];
  const printsSomething = (pieces) => pieces.some((piece) => !piece.isSilent);
  const mustNotFail = (node, { block }) => ({
    block,
    isSilent: true,
    text: (source) => (failsIn(source, node) ? `{fails in request ${source.version}}` : ''),
  });
  const data = ({ block, language, isRaw }) => ({
    block,
    text: (source) => `(${source.version}${isRaw ? '&' : '&amp;'}${language})`,
  });
  const content = (node, scope) => (node.gives === 'block' ? list(node.inner, scope) : []);

  /** Content that runs and is then taken back may meet an outlet that a stream has sent. */
  function dropped(node) {
    if (hasWaited && mayGive(node)) result.mayGiveLate = true;
    return [];
  }

  /** Controls take turns as they run, and those below a wait afterwards, in page order. */
  function takeTurn({ form, pass, path }) {
    const controls = turns.get(form.path) ?? turns.set(form.path, []).get(form.path);
    const own = pass.isBelowWait ? `1${controls.length + 1000}` : `0${pass.order} ${path}`;
    controls.push(own);
    return () => controls.toSorted().indexOf(own);
  }

  function given(name, { path, pass }, isRaw) {
    let { isBelowWait } = pass;
    outletsPassed.add(name);
    const gifts = giftsThatCount(earlier.calls.filter((call) => call.node.name === name));
    return {
      isBlanked: gifts.some(({ node }) => node.gives === "''"),
      pieces: gifts.flatMap(({ node, scope }) => {
        // It runs after the later pass of its `into` and its outlet, in the order of that pass's calls.
        const calls = [`${scope.pass.order}~${scope.path}`, `${pass.order}~${path}`];
        const isLater =
          pass.order === scope.pass.order ? path < scope.path : pass.order > scope.pass.order;
        const own = { isBelowWait, order: (isLater ? calls.reverse() : calls).join(' ') };
        const inner = { ...scope, isRaw, isGiven: true, path: `${scope.path}(${path})`, pass: own };
        const pieces = content(node, inner);
        isBelowWait = own.isBelowWait;
        return pieces;
      }),
    };
  }

  const kinds = {
    data: (_, scope) => [data(scope)],
    script: () => [fixed(`<script src="/a.js" nonce="${nonce}"></script>`)],
    nonceInMeta: () => [fixed(`<meta content="${nonce}">`)],
    nonceInCode: () => [
      fixed(`<script nonce="${nonce}">n = "${nonce.replace('/', '\\u002f')}"</script>`),
    ],
    throw: (node, scope) => [mustNotFail(node, scope)],
    undone: dropped,
    div: (node, scope) => wrap('<div>', list(node.inner, scope), '</div>'),
    provide: (node, scope) => list(node.inner, { ...scope, language: 'de' }),
    fillForm: (node, scope) => list(node.inner, { ...scope, form: scope }),
    input(_, scope) {
      if (!scope.form) return [fixed('<input name="v">')];
      const turn = takeTurn(scope);
      const text = (source) => `<input name="v" value="${source.values[turn()] ?? ''}">`;
      return [{ block: scope.form.block, text }];
    },
    hidden(_, scope) {
      if (scope.form) takeTurn(scope);
      return [fixed('<input name="v" type="hidden">')];
    },
    cached({ component }, scope) {
      const block = { path: scope.path, outer: scope.block };
      const text = (source) => `[${component}@${source.version}]`;
      return [
        { block, isStamp: true, text },
        ...list(site.components[component], { ...scope, block }),
      ];
    },
    wait(node, scope) {
      const { block } = scope;
      hasWaited = true;
      scope.pass.isBelowWait = request.way !== 'render';
      if (node.hasError && failsIn(request, node)) {
        if (block) result.failingBlocks.push(block.path);
        const text = (source) => (source === request ? '<b>error</b>' : '{a stored error}');
        if (!block || ranBlocks.get(block.path)) return [{ block, text }];
      }
      return [mustNotFail(node, scope), ...list(node.inner, scope)];
    },
    once(node, scope) {
      result.onceCalls.push({ node, scope });
      if (onceKeys.has(node.name)) return dropped(node);
      onceKeys.add(node.name);
      const path = printers.get(node.name);
      const printer = earlier.onceCalls.find((call) => call.scope.path === path) ?? { node, scope };
      return list(printer.node.inner, { ...printer.scope, isGiven: scope.isGiven });
    },
    into(node, scope) {
      // A stream prints content with no outlet only when it gets there.
      if (!hasOutlet(node.name)) result.mayGiveLate ||= mayGive(node.inner);
      const whenRead = { ...scope.pass, order: `~~${scope.path}` };
      if (!hasOutlet(node.name)) return content(node, { ...scope, isGiven: true, pass: whenRead });
      if (hasWaited && outletsPassed.has(node.name)) result.mayGiveLate = true;
      result.calls.push({ node, scope });
      return [];
    },
    label({ place }, scope) {
      const [open, close] = LABEL_TAGS[place](nonce);
      return wrap(open, given('label', scope, place === 'style').pieces, close);
    },
    outlet({ name, hasFallback, isWrapped }, scope) {
      const { pieces, isBlanked } = given(name, scope, false);
      if (hasFallback && !isBlanked && !printsSomething(pieces))
        pieces.push(...wrap('<i>', [data(scope)], '</i>'));
      return isWrapped && printsSomething(pieces) ? wrap('<aside>', pieces, '</aside>') : pieces;
    },
  };

  function list(nodes, scope) {
    return nodes.flatMap((node, index) => {
      const path = `${scope.path}.${String(index).padStart(2, '0')}`;
      const pieces = kinds[node.kind](node, { ...scope, path });
      return node.returnsText ? wrap('<div>', pieces, 'text</div>') : pieces;
    });
  }

  result.pieces = list(page, { path: '', language: request.language, pass: { order: '' } });
  return result;
}

/** Walks until the page makes the very calls that its outlets printed. */
function layOut(site, request, choices) {
  const pathsOf = ({ calls, onceCalls }) =>
    [...calls, ...onceCalls].map((call) => call.scope.path).join();
  for (let earlier = { calls: [], onceCalls: [] }, walks = 0; walks < 50; walks++) {
    const layout = walk(site, request, choices, earlier);
    if (pathsOf(layout) === pathsOf(earlier)) return layout;
    earlier = layout;
  }
  throw new Error('The generated page is a paradox.');
}

/**
 * A cached block whose wait fails prints its `error` if it runs, and its content on a hit. A `once`
 * that an outlet brings may show what another call of its key has printed.
 */
export function layoutsOf(site, request, choices = { ranBlocks: new Map(), printers: new Map() }) {
  const layout = layOut(site, request, choices);
  const either = (kind, name, options) =>
    options.flatMap((option) =>
      layoutsOf(site, request, { ...choices, [kind]: new Map(choices[kind]).set(name, option) }),
    );
  for (const [name, calls] of groupedByKey(layout.onceCalls)) {
    const paths = calls.map((call) => call.scope.path);
    if (calls[0].scope.isGiven && !choices.printers.has(name))
      return either('printers', name, paths);
  }
  const block = layout.failingBlocks.find((path) => !choices.ranBlocks.has(path));
  return block === undefined ? [layout] : either('ranBlocks', block, [true, false]);
}

function groupedByKey(calls) {
  const groups = new Map(calls.map(({ node }) => [node.name, []]));
  for (const call of calls) groups.get(call.node.name).push(call);
  return groups;
}

/**
 * The page, if each cached block shows the data of the request that its stamp names. Where that is
 * not allowed, the text holds a remark in braces, which no real page has.
 */
export function pageOf({ pieces }, stamps, request, requests) {
  const sources = new Map(
    pieces
      .filter((piece) => piece.isStamp)
      .map(({ block }, index) => [block.path, requests[stamps[index]?.version]]),
  );
  const sourceOf = (block) => sources.get(block?.path) ?? request;
  const textOf = ({ block, isStamp, text }) =>
    isStamp && sourceOf(block).version > sourceOf(block.outer).version
      ? '{newer than the block around it}'
      : text(sourceOf(block));
  return pieces.map(textOf).join('');
}
