import { FileCatalog } from './file-catalog.ts';
import { type LoadViewsOptions, settingsFrom } from './settings.ts';
import { ViewSet, type Views } from './views.ts';

/** Loads folders of views. Without `autoReload`, a mistake in any file rejects. */
export async function loadViews(options: LoadViewsOptions = {}): Promise<Views> {
  const settings = settingsFrom(options);
  const catalog = new FileCatalog(settings);
  const views = new ViewSet(catalog, settings.layout);
  await catalog.loadAll();
  if (!settings.autoReload) views.requireLayouts();
  return views;
}
