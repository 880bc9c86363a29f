import { createContext, render, renderAsync, renderStream } from 'caribou';
import { compile } from 'caribou/compiler';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate } from '../compiler/run.js';
import { layoutsOf, pageOf, stampsIn } from '../support/request-model.js';
import { failsIn, requestLists, sites, sourceOf } from '../support/request-pages.js';
import { textOf, turn } from '../support/streams.js';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) };
const WAYS = {
  render,
  renderAsync,
  renderStream: (page, options) => textOf(renderStream(page, { ...options, swaps: false })),
};
const language = createContext('none');

/** Keeps copies, so an entry works only if it is JSON. */
function copyingStore() {
  const entries = new Map();
  return {
    get: (key) => JSON.parse(entries.get(key) ?? 'null'),
    set: (key, entry) => entries.set(key, JSON.stringify(entry)),
  };
}

const faultOf = (request) => `The fault of request ${request.version}.`;

async function respond(pagesFor, request, store) {
  const check = (node) => {
    if (!failsIn(request, node)) return;
    throw new Error(node.hasError ? 'The wait should have printed its error.' : faultOf(request));
  };
  const load = async (node) => {
    for (let left = request.delays[node.id % request.delays.length]; left > 0; left--) await turn();
    check(node);
  };
  async function* loadList(node) {
    await load(node);
    yield 'item';
  }
  const pages = pagesFor({ request, store, language, check, load, loadList });
  const page = () => language.provide(request.language, pages[request.page % pages.length]);
  try {
    return { html: await WAYS[request.way](page, { nonce: request.nonce }) };
  } catch (error) {
    return { error };
  }
}

/** Whether a stream has sent an outlet before a later call gives to it is a matter of timing. */
function withSafeWay(site, request) {
  const isRace =
    request.way === 'renderStream' && layoutsOf(site, request).some((each) => each.mayGiveLate);
  return isRace ? { ...request, way: 'renderAsync' } : request;
}

const holds = (nodes, kind) =>
  nodes.some((node) => node.kind === kind || holds(node.inner ?? [], kind));

test.each([
  ['plain', (source) => source],
  ['compiled', (source) => compile(source, 'site.js').code],
])(
  'a cached block shows the data of one sound request, and no more of it (%s)',
  async (_, build) => {
    const seen = new Map();
    const count = (event) => seen.set(event, (seen.get(event) ?? 0) + 1);
    const property = fc.asyncProperty(
      sites,
      requestLists,
      fc.boolean(),
      async (site, list, copies) => {
        const source = sourceOf(site);
        const pagesFor = evaluate(build(source));
        const store = copies ? copyingStore() : new Map();
        const requests = list.map((request) => withSafeWay(site, request));
        for (const request of requests) {
          const { html, error } = await respond(pagesFor, request, store);
          const description = `${JSON.stringify(request)}\n${source}\n`;
          if (error) {
            expect(error.message, `${description}${error.stack}\n`).toContain(faultOf(request));
            count('a failure');
            continue;
          }
          const stamps = stampsIn(html);
          const allowed = layoutsOf(site, request).map((each) =>
            pageOf(each, stamps, request, requests),
          );
          expect(html, description).toBe(allowed.find((page) => page === html) ?? allowed[0]);
          if (html.includes('<b>error</b>')) count('a printed error');
          for (const { component } of stamps.filter(({ version }) => version < request.version)) {
            count(`a hit in ${request.way}`);
            if (copies) count('a hit on a copy');
            for (const kind of ['into', 'once', 'wait', 'cached', 'script'])
              if (holds(site.components[component], kind)) count(`a hit with ${kind}`);
          }
        }
      },
    );
    await fc.assert(property, SETTINGS);

    // A cache that never hit, or requests that never failed, would pass all of the above.
    for (const event of [
      'a failure',
      'a printed error',
      'a hit on a copy',
      ...Object.keys(WAYS).map((way) => `a hit in ${way}`),
      ...['into', 'once', 'wait', 'cached', 'script'].map((kind) => `a hit with ${kind}`),
    ])
      expect(seen.get(event) ?? 0, event).toBeGreaterThan(SETTINGS.numRuns / 40);
  },
);
