import { join } from 'node:path';
import { loadViews } from 'caribou/views';
import { projectWith, writeFiles } from './files.js';

export const compile = !process.env.PLAIN_TEMPLATE_FILES;

export const LAYOUT = {
  'views/layouts/main/bou': '',
  'views/layouts/main/page.bou': `main(() => show('inner'));`,
};

/** A view with one template, as files. */
export const view = (name, page, bou = '') => ({
  [`views/${name}/bou`]: bou,
  [`views/${name}/page.bou`]: page,
});

/** Loads the `views` folder of a new project. */
export async function viewsWith(files, options, packages) {
  const folder = projectWith(files, packages);
  const views = await loadViews({ root: join(folder, 'views'), compile, ...options });
  return { views, folder, edit: (changed) => writeFiles(folder, changed) };
}

export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
