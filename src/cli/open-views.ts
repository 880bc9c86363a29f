import { stylesBehind } from '../assets/component-styles.ts';
import { viteImporter } from '../assets/preview.ts';
import { fail } from '../core/errors.ts';
import { isPlainObject } from '../core/values.ts';
import { parseData } from '../files/data.ts';
import { statOf } from '../files/scan.ts';
import { FileCatalog } from '../loader/file-catalog.ts';
import { type Settings, settingsFrom } from '../loader/settings.ts';
import type { Source } from '../syntax/location.ts';

export interface LayoutFlag {
  readonly layout?: string | false;
}

export interface OpenViews {
  readonly settings: Settings;
  readonly catalog: FileCatalog;
}

/** Opens a folder of views, or those that a config file names. Files load when first needed. */
export function openViews(place: string, flags: LayoutFlag = {}): OpenViews {
  if (!statOf(place)) {
    fail(
      'UNREADABLE',
      `There is no folder or file at ${place}. Name your views, or make some with \`caribou init\`.`,
    );
  }
  const where = statOf(place)?.isFile() ? { config: place } : { root: place };
  const settings = settingsFrom({ ...where, layout: flags.layout, autoReload: true });
  // Only Vite can import a style sheet.
  const importModule = stylesBehind(settings.roots).length ? viteImporter() : undefined;
  return { settings, catalog: new FileCatalog({ ...settings, importModule, isAlone: true }) };
}

export function parseProps(source: Source): Record<string, unknown> {
  const data = parseData(source) ?? {};
  if (isPlainObject(data)) return data;
  return fail(
    'INVALID_PROPS',
    `${source.file} must hold names and values, such as {"name": "Ada"}.`,
  );
}
