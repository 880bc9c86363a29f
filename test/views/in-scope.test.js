import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { view, viewsWith } from '../support/views.js';

test('outlets and forms need no import, and work through parts and nested layouts', async () => {
  const { views, folder } = await viewsWith(
    {
      ...view('layouts/main', "title(() => outlet('title')); show('inner')"),
      ...view('layouts/admin', "main(() => show('inner'))", "options({ layout: 'main' })"),
      'views/field.bou': `once('rule', () => hr()); into('title', args.name);
input({ name: args.name }); for (const message of fieldErrors(args.name)) p(message);`,
      'views/v/bou': "options({ layout: 'admin' })",
      'views/v/inner.bou': `import field from '../field.bou';
fillForm({ a: '1' }, () => { field({ name: 'a' }); field({ name: 'b' }); });`,
      'views/bare/bou': 'options({ layout: false })',
      'views/bare/inner.bou': "into('title', 'dropped'); br()",
      ...view('own', 'const once = 1; p(once, into)', "export const into = 'mine';"),
    },
    {},
    ['typescript'],
  );
  expect(await views.render('v')).toBe(
    '<title>ab</title><main><hr><input name="a" value="1"><input name="b"></main>',
  );
  expect(await views.render('bare')).toBe('<br>');
  expect(await views.render('own')).toBe('<p>1mine</p>');
  expect((await caribou(folder, 'check')).stdout).toContain('no errors');
});
