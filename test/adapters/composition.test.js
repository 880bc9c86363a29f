import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { send } from '../support/http.js';
import { viewsWith } from '../support/views.js';
import { FRAMEWORKS } from './frameworks.js';
import { serve } from './serve.js';

const FILES = {
  'views/layouts/main/bou': '',
  'views/layouts/main/page.bou': `head(() => { title(() => outlet('title', 'Site')); outlet('head'); });
    main(() => show('inner'));
    footer(() => outlet('foot'));`,
  'views/layouts/account/bou': "options({ layout: 'main' });",
  'views/layouts/account/page.bou': `nav(props.user); section(() => show('inner'));`,
  'views/parts/field.bou': `into('head', () => cssInclude('/form.css'), { key: 'form' });
    label(args.children, fieldErrors(args.name));`,
  'views/parts/entry.bou': `into('count', '+'); renderTag('entry', () => { link(args.url); br(); });`,
  'views/profile/bou': "options({ layout: 'account' });",
  'views/profile/inner.bou': `import field from '../parts/field.bou';
    into('title', props.user);
    fillForm(props.values, () => {
      field({ name: 'email', children: () => input({ name: 'email' }) });
      defer(props.load, (sizes) => {
        field({ name: 'size', children: () => select({ name: 'size' }, () => sizes.map(option)) });
        into('foot', () => input({ name: 'note' }));
      });
    }, { errors: props.errors });`,
  'views/feed/bou': "options({ layout: false, format: 'xml' });",
  'views/feed/page.bou': `import entry from '../parts/entry.bou';
    renderTag('feed', () => {
      defer(props.load, (sizes) => sizes.map((size) => entry({ url: '/?a&' + size })));
      outlet('count');
    });`,
};
const props = {
  load: () => new Promise((done) => setTimeout(done, 5, ['S', 'M'])),
  values: { email: '"nobody"', size: 'M', note: 'Hi' },
  errors: [{ path: ['email'], message: 'No <at> sign' }],
};
const PAGES = {
  profile: [
    'text/html; charset=utf-8',
    '<head><title>A &amp; B</title><link rel="stylesheet" href="/form.css"></head>' +
      '<main><nav>A &amp; B</nav><section>' +
      '<label><input name="email" aria-invalid="true" value="&quot;nobody&quot;">No &lt;at&gt; sign</label>' +
      '<label><select name="size"><option>S</option><option selected>M</option></select></label>' +
      '</section></main><footer><input name="note" value="Hi"></footer>',
  ],
  feed: [
    'application/xml; charset=utf-8',
    '<feed><entry><link>/?a&amp;S</link><br /></entry><entry><link>/?a&amp;M</link><br /></entry>++</feed>',
  ],
};

const sources = {};
beforeAll(async () => {
  const { views, folder } = await viewsWith(FILES, { layout: 'main' });
  await caribou(folder, 'build -o built.mjs');
  sources.files = views;
  sources['a build'] = (await import(pathToFileURL(join(folder, 'built.mjs')))).default;
});

describe.each(['files', 'a build'])('from %s', (source) => {
  test.each(FRAMEWORKS)('%s joins parts, layouts, outlets and forms', async (_, makeServer) => {
    let page;
    const origin = await serve(
      await makeServer({
        views: sources[source],
        answer: () => ({ status: 422, headers: {}, props, ...page }),
        locals: () => ({ user: 'A & B' }),
      }),
    );
    for (const [name, expected] of Object.entries(PAGES)) {
      for (const pageOptions of [undefined, { stream: true }]) {
        page = { name, pageOptions };
        const { status, headers, text } = await send(`${origin}/shop/page`);
        expect([status, headers['content-type'], text]).toEqual([422, ...expected]);
        if (pageOptions) expect(headers['transfer-encoding']).toBe('chunked');
      }
    }
  });
});
