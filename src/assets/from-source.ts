// What templates call, whether Vite's server or its build stands behind it.
import { print } from '../core/elements/print.ts';
import { describe, fail } from '../core/errors.ts';
import { out } from '../core/state.ts';
import { once } from '../outlets/index.ts';
import { link, meta, script } from '../tags/generated/html.ts';
import type { Assets } from './assets.ts';
import type { Entry, Source } from './source.ts';

function nameOf(given: unknown): string {
  if (typeof given !== 'string')
    fail('UNKNOWN_ASSET', `An asset's name is its path, not ${describe(given)}.`);
  const steps: string[] = [];
  for (const step of given.split('/')) {
    if (step === '..' && (steps.at(-1) ?? '..') !== '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

function printTags(entries: readonly Entry[]): void {
  const { nonce } = out.scope.render;
  // Vite reads it here, for the styles and preloads that it adds to the page.
  if (nonce) once('caribou/assets', () => meta({ property: 'csp-nonce', nonce }));
  const each = (kind: keyof Entry, tag: (address: string) => unknown): void => {
    for (const address of entries.flatMap((entry) => entry[kind]))
      once(`caribou/assets ${kind} ${address}`, () => void tag(address));
  };
  each('styles', (href) => link({ rel: 'stylesheet', href }));
  each('scripts', (src) => script({ type: 'module', src }));
  each('preloads', (href) => link({ rel: 'modulepreload', href }));
}

export function assetsFrom(source: Source): Assets {
  const { basePath } = source;
  return {
    tags(...names) {
      const entries = names.map((name) => source.entry(nameOf(name)));
      entries.push({ styles: source.componentStyles(), scripts: [], preloads: [] });
      return print(() => printTags(entries));
    },
    url: (name) => source.url(nameOf(name)),
    serve(request, response, url = request.url ?? '') {
      const isRead = request.method === 'GET' || request.method === 'HEAD';
      if (!isRead || !url.startsWith(basePath)) return false;
      const path = url.slice(basePath.length).split('?', 1)[0] as string;
      // A mount may have shortened the address, and Vite reads it from the request.
      const { url: shortened } = request;
      request.url = url;
      if (source.serve(request, response, path)) return true;
      request.url = shortened;
      return false;
    },
    close: async () => source.close?.(),
  };
}
