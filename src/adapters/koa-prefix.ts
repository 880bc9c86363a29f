// Koa has no mounts of its own. This reads what koa-mount and @koa/router leave on the context.
import type { Context, Middleware } from 'koa';
import { matchedPrefix, pathOf, strippedPrefix } from './prefix.ts';

interface Layer {
  readonly path: string | RegExp;
  readonly methods: readonly string[];
  readonly stack: readonly unknown[];
  readonly opts: { readonly prefix?: string };
}

/** How the path of a router's `use(middleware)` ends. */
const ANY_REST = /(?:\(\?:\\\/\|\$\)|\{\/\*rest\})$/;

/** koa-mount remembers only the innermost mount, even after leaving it. */
function mountPrefix({ mountPath, originalUrl, path }: Context): string {
  if (!mountPath) return '';
  const original = pathOf(originalUrl);
  const stripped = original.includes(mountPath) ? strippedPrefix(original, path) : undefined;
  return (stripped ?? mountPath).replace(/\/$/, '');
}

/** Nesting flattens routers into one, so the prefix is pieced together from what the layers kept. */
function routerPattern(context: Context, adapter: Middleware): string {
  const layers: Layer[] = Array.isArray(context.matched) ? context.matched : [];
  const route = layers.findLast((each) => each.methods?.length && each.path === context.routerPath);
  if (typeof route?.path !== 'string') return '';
  const routePath = `${route.path}/`;
  const outer: string = context.router?.opts?.prefix ?? '';
  const own = route.opts.prefix?.replace(/\/$/, '');
  const candidates = [outer];
  if (own && own !== outer) {
    const start = routePath.indexOf(`${own}/`, outer.length);
    if (start >= 0) candidates.push(routePath.slice(0, start) + own);
  }
  for (const { path, methods, stack } of layers) {
    if (methods.length || !stack.includes(adapter) || typeof path !== 'string') continue;
    if (ANY_REST.test(path)) candidates.push(path.replace(ANY_REST, ''));
  }
  const fitting = candidates.filter((each) => routePath.startsWith(each));
  return fitting.sort((a, b) => b.length - a.length)[0] ?? '';
}

/** Gives optional groups and wildcards as many segments as they matched. */
function expand(pattern: string, { params, path }: Context): string {
  return pattern
    .replace(/\{([^{}]*)\}/g, (_, group: string) => {
      const name = /[:*](\w+)/.exec(group)?.[1];
      return (name ? params[name] !== undefined : path.includes(group)) ? group : '';
    })
    .replace(/\*(\w+)/g, (_, name: string) => params[name]);
}

export function prefixOf(context: Context, adapter: Middleware): string {
  const pattern = routerPattern(context, adapter);
  return mountPrefix(context) + (pattern && matchedPrefix(expand(pattern, context), context.path));
}
