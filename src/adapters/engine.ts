// What an adapter makes of its views, which may still be loading.
import { HAS_VIEW, type ViewSet, type Views } from '../views/views.ts';
import { type AdapterOptions, requireOptions } from './options.ts';
import { type PageRenderer, pageRenderer } from './page.ts';
import { type Refresh, refreshFor } from './refresh/index.ts';

export interface Engine<Context> {
  readonly refresh: Refresh | undefined;
  readonly renderPage: PageRenderer<Context>;
  /** Tells Caribou's pages from another engine's. */
  readonly isView: (view: unknown) => boolean;
}

export function engineOf<Context>(
  views: Views & Partial<Pick<ViewSet, typeof HAS_VIEW>>,
  options?: AdapterOptions<Context>,
): Engine<Context> {
  const refresh = refreshFor(views, options?.refresh);
  return {
    refresh,
    renderPage: pageRenderer(views, options, refresh),
    // An application's wrapper of its views can only list them.
    isView: (view) =>
      typeof view === 'string'
        ? (views[HAS_VIEW]?.(view) ?? views.names().includes(view))
        : typeof view === 'function',
  };
}

type WithEngine<Context> = <Result>(
  handle: (engine: Engine<Context>) => Result | Promise<Result>,
) => Result | Promise<Result>;

/** Gives a function that handles a request once the views are there, or rejects if they failed to load. */
export function awaitingEngine<Context>(
  views: Views | Promise<Views>,
  options?: AdapterOptions<Context>,
): WithEngine<Context> {
  if (typeof (views as Promise<Views>)?.then !== 'function') {
    const engine = engineOf(views as Views, options);
    return (handle) => handle(engine);
  }
  requireOptions(options);
  const loading = Promise.resolve(views).then((loaded) => engineOf(loaded, options));
  // Now, and not only when the first visitor comes.
  loading.catch((error) => console.error(error));
  return (handle) => loading.then(handle);
}
