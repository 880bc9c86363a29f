// What templates call, whether Vite's server or its build stands behind it.
import { describe, fail } from '../core/errors.ts';
import type { Assets } from './assets.ts';
import type { Source } from './source.ts';
import { attributesFrom, printTags } from './tags.ts';

function nameOf(given: unknown): string {
  if (typeof given !== 'string')
    fail('UNKNOWN_ASSET', `An asset's name is its path, not ${describe(given)}.`);
  const steps: string[] = [];
  for (const step of given.normalize().split('/')) {
    if (step === '..' && (steps.at(-1) ?? '..') !== '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export function assetsFrom(source: Source): Assets {
  const { basePath } = source;
  return {
    tags(...given: unknown[]) {
      const last = given.at(-1);
      const hasOptions = typeof last === 'object' && !Array.isArray(last);
      const attributes = hasOptions ? attributesFrom(given.pop()) : {};
      const entries = given.map((name) => source.entry(nameOf(name)));
      return printTags(source, entries, attributes);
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
