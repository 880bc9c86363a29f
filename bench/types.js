// How long TypeScript takes to check a file of 1,000 tags.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT, temporaryProject } from './lib/project.js';

const card = (n) => `export function card${n}(item: { name: string; id: number }) {
  div({ class: ['card', { odd: item.id % 2 }], 'data-id': item.id }, () => {
    a({ href: '/${n}' }, () => img({ src: '/a.png', alt: item.name, loading: 'lazy' }));
    input({ type: 'text', value: item.name, required: true });
    p('Sold by ', item.name);
  });
}`;
const cwd = temporaryProject({
  'page.ts': `import { a, div, img, input, p } from 'caribou/html';
    ${Array.from({ length: 200 }, (_, n) => card(n)).join('\n')}`,
  'tsconfig.json':
    '{ "compilerOptions": { "strict": true, "noEmit": true, "module": "nodenext" } }',
});
const start = performance.now();
execFileSync(join(ROOT, 'node_modules/.bin/tsc'), { cwd, stdio: 'inherit' });
console.log(`1,000 tags checked in ${((performance.now() - start) / 1000).toFixed(2)} s`);
