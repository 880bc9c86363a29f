import { noteRequestUse } from '../cache/scope.ts';
import { fail } from '../core/errors.ts';
import { cacheByName } from '../core/names.ts';
import { baseUrlOf, currentRequest } from '../core/request.ts';
import { DEFAULT_RENDER, out } from '../core/state.ts';
import { buildUri, type Query } from './uri.ts';

/** With no origin before it, a path that starts with `//` or `/\` would name a host. */
const mountPathOf = /* @__PURE__ */ cacheByName((base) =>
  base
    .replace(/^(?:[a-z][a-z\d+.-]*:)?\/\/[^/]*/i, '')
    .replace(/[\\\t\n\r]/g, encodeURIComponent)
    .replace(/^\/+/, '/'),
);

/** The URL of a path in the application, without the origin. With no request, it starts at `/`. */
export function urlFor(path: string, query?: Query): string {
  // Not `requireRender`, since a source function may read though it may not print.
  if (out.scope.render === DEFAULT_RENDER) {
    fail(
      'OUTSIDE_RENDER',
      'urlFor() was called outside a render, or after an await, where the mount path is not known. Call it in a block or a template, and keep the URL in a variable.',
    );
  }
  const request = currentRequest();
  noteRequestUse(request);
  return buildUri(mountPathOf(baseUrlOf(request)), path, query);
}
