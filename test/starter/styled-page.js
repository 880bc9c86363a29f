// Adds /styled to a new site. It shows a component in the page, and others that arrive later.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, writeFiles } from '../support/files.js';

const SEND = {
  express: (given) => `(_req, res) => res.view(${given})`,
  fastify: (given) => `(_request, reply) => reply.view(${given})`,
  hono: (given) => `(c) => c.render(${given})`,
};

/** A route's line in src/app.ts. */
export const route = (framework, path, given) => `app.get('${path}', ${SEND[framework](given)});\n`;

// The classes share a name, so each module must get one of its own.
const component = (name, size) => ({
  [`src/components/${name}.module.css`]: `.box { padding: ${size}px }`,
  [`src/components/${name}.ts`]: `import { p } from 'caribou/html';
    import styles from './${name}.module.css';
    export const ${name} = () => p({ id: '${name}', class: styles.box }, '${name}');`,
});

export function addStyledPage(cwd, framework) {
  const routes =
    route(framework, '/styled', "'styled', {}, { stream: true }") +
    route(framework, '/fragment', "'fragment'");
  const app = readFileSync(join(cwd, 'src/app.ts'), 'utf8');
  writeFiles(cwd, {
    ...component('swapped', 2),
    ...component('fetched', 3),
    'src/app.ts': app.replace("app.get('/',", (own) => routes + own),
    'public/htmx.js': readFileSync(join(ROOT, 'node_modules/htmx.org/dist/htmx.min.js'), 'utf8'),
    'views/styled/bou.bou': '',
    'views/styled/plain.css': '#plain { padding: 1px }',
    'views/styled/inner.bou': `import './plain.css';
      import { card } from '../../src/components/index.ts';
      import { swapped } from '../../src/components/swapped.ts';
      card('Card', () => p({ id: 'plain' }, 'plain'));
      script(trusted("document.body.dataset.first = getComputedStyle(document.querySelector('article')).paddingTop"));
      defer(new Promise((done) => setTimeout(done, 50)), () => swapped(), { fallback: () => p('…') });
      div({ 'hx-get': '/fragment', 'hx-trigger': 'load' });
      meta({ name: 'htmx-config', content: '{"includeIndicatorStyles":false}' });
      script({ src: '/htmx.js' });`,
    'views/fragment/bou.bou': '',
    'views/fragment/page.bou': `import { fetched } from '../../src/components/fetched.ts';\nfetched();`,
  });
}

export async function expectStyled({ page, problems }) {
  const padding = (id) => page.locator(id).evaluate((each) => getComputedStyle(each).padding);
  expect(await Promise.all(['#plain', '#swapped', '#fetched'].map(padding))).toEqual([
    '1px',
    '2px',
    '3px',
  ]);
  // Read while the page was being parsed, so the card never showed without its rules.
  expect(await page.locator('body').getAttribute('data-first')).toBe('16px');
  expect(problems).toEqual([]);
}
