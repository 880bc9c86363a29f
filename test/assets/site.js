// A project with two entries that share a chunk, and a config as Vite's guide has it.
import { join } from 'node:path';
import { build } from 'vite';
import { projectWith } from '../support/files.js';

const config = (more) => `import caribou from 'caribou/unplugin';
export default {
  plugins: [caribou.vite({ assets: 'client/images' })],
  logLevel: 'warn',
  input: ['client/main.ts', 'client/admin.ts', 'client/print.css'],
  ...${JSON.stringify({ ...more, build: { manifest: true, ...more?.build } })},
};`;

export const FILES = {
  'client/main.ts': `import { mark } from './shared.ts'; import './main.css'; mark('main');
    import('./lazy.ts');`,
  'client/admin.ts': `import { mark } from './shared.ts'; mark('admin');`,
  'client/shared.ts': `import './shared.css';
    export const mark = (name: string) => document.body.classList.add(name);`,
  'client/lazy.ts': `import './lazy.css'; document.body.classList.add('lazy');`,
  'client/main.css': 'p { color: rgb(1, 1, 1) }',
  'client/shared.css': 'p { color: rgb(2, 2, 2); margin: 2px }',
  'client/lazy.css': 'p { padding: 3px }',
  'client/print.css': 'p { font-size: 4px }',
  'client/images/a logo+é.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="5" height="5"/>',
  'client/loose.txt': 'loose',
  'public/robots.txt': 'robots',
  'public/.env': 'secret',
  'views/page/bou.bou': '',
  'views/page/page.bou': `doctype();
    head(() => props.assets.tags('client/main.ts', 'client/print.css'));
    body(() => [p('text'), img({ src: props.assets.url('client/images/a logo+é.svg') })]);`,
};

export function site(more, packages = []) {
  return projectWith({ ...FILES, 'vite.config.js': config(more) }, ['vite', ...packages]);
}

export async function builtSite(more, packages) {
  const root = site(more, packages);
  await build({ root, configFile: join(root, 'vite.config.js') });
  return root;
}
