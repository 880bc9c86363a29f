import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rejected } from '../support/errors.js';
import { ROOT, writeFiles } from '../support/files.js';
import { view, viewsWith } from '../support/views.js';

test('a library with its own copy of Caribou gets both copies named, and the fix', async () => {
  const using = (name, page) => view(name, `import { card, icon } from 'cards'; ${page}`);
  const { views, folder } = await viewsWith(view('v', ''), { autoReload: true });
  const copy = join(folder, 'node_modules/cards/node_modules/caribou');
  for (const name of ['dist', 'package.json'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  writeFiles(folder, {
    'node_modules/cards/package.json': '{ "type": "module", "exports": "./index.js" }',
    'node_modules/cards/index.js': `import { trusted } from 'caribou'; import { p } from 'caribou/html';
      export const card = () => p('card'); export const icon = trusted('<i></i>');`,
    ...using('tag', 'div(card)'),
    ...using('markup', 'div(icon)'),
  });
  const { code, message } = await rejected(views.render('tag'));
  expect(code).toBe('OUTSIDE_RENDER');
  expect(message).toContain(`in ${ROOT} is rendering, and the one in ${copy}/ was called`);
  expect(message).toContain('peer dependency');
  expect((await rejected(views.render('markup'))).message).toContain('peer dependency');
});
