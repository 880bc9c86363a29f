// Vite's server adds the styles that a script imports to the end of the head, and a build links
// them before the script. So in development each entry moves its own there.
import { realpathSync } from 'node:fs';
import { normalize, resolve } from 'node:path';
import type { Plugin } from 'vite';
import { inputsOf } from '../assets/inputs.ts';
import { DEV_PREFIX } from '../assets/source.ts';
import { isScript } from '../files/module-syntax.ts';
import { statOf } from '../files/scan.ts';

// Not into the body, which a library may replace without running the entry again.
const MOVE_STYLES = `
;{
  const head = globalThis.document?.head;
  const own = [...(head?.children ?? [])].find(({ src }) => src === import.meta.url);
  for (const style of head?.querySelectorAll('style[data-vite-dev-id]:not([data-placed])') ?? []) {
    style.dataset.placed = '';
    own?.before(style);
  }
}`;

export function styleOrderPlugin(): Plugin {
  let entries: string[] = [];
  return {
    name: 'caribou:style-order',
    apply: 'serve',
    configResolved(config) {
      if (!config.base.endsWith(DEV_PREFIX)) return;
      const files = inputsOf(config).map((name) => resolve(config.root, name));
      entries = files.filter((file) => isScript(file) && statOf(file)).map((f) => realpathSync(f));
    },
    transform: (code, id, options) =>
      !options?.ssr && entries.includes(normalize(id))
        ? { code: code + MOVE_STYLES, map: null }
        : undefined,
  };
}
