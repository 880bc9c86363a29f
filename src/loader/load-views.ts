import { isDevelopment } from '../core/development.ts';
import { showExcerpt } from '../syntax/excerpts.ts';
import type { ViewSets } from '../views/declared.ts';
import { ViewSetWithDev } from '../views/development.ts';
import { ViewSet, type Views, type ViewsAt } from '../views/views.ts';
import { FileCatalog } from './file-catalog.ts';
import { type LoadViewsOptions, settingsFrom } from './settings.ts';

interface Written<Root, Namespace> {
  readonly root?: Root | object | undefined;
  readonly namespace?: Namespace | undefined;
}

/** `caribou check` cannot see the classes that a call adds. */
type Loaded<Root extends string, Namespace> = [keyof ViewSets] extends [never]
  ? Views
  : ViewsAt<[Namespace] extends [undefined] ? Root : never>;

/** Loads folders of views. Without `autoReload`, a mistake in any file rejects. */
export function loadViews<Root extends string = string, Namespace = never>(
  options?: LoadViewsOptions & Written<Root, Namespace>,
): Promise<Loaded<Root, Namespace>>;
export async function loadViews(options: LoadViewsOptions = {}): Promise<Views> {
  const dev = isDevelopment(options?.dev);
  try {
    const settings = settingsFrom(options);
    const catalog = new FileCatalog(settings);
    const views =
      options.dev === undefined
        ? new ViewSet(catalog, settings)
        : new ViewSetWithDev(catalog, settings, dev);
    await catalog.loadAll();
    if (!settings.autoReload) views.requireLayouts();
    return views;
  } catch (error) {
    throw showExcerpt(error, dev);
  }
}
