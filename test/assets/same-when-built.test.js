// What works in development works once built, or else fails before it is deployed.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { render } from 'caribou';
import { loadAssets } from 'caribou/assets';
import { doctype } from 'caribou/extended';
import { body, head, p } from 'caribou/html';
import { build } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { folderWith, ROOT, writeFiles } from '../support/files.js';
import { listen, send } from '../support/http.js';
import { builtSite, site } from './site.js';

async function serve(listener) {
  const { origin, close } = await listen(createServer(listener));
  onTestFinished(close);
  return origin;
}

/** Serves the assets, and a page that calls `tags` with each list of entries. */
async function start(options, ...calls) {
  const assets = await loadAssets(options);
  onTestFinished(assets.close);
  const page = () => [
    doctype(),
    head(() => calls.map((each) => assets.tags(...each))),
    body(() => p('text')),
  ];
  const origin = await serve(
    (request, response) =>
      assets.serve(request, response) ||
      response
        .writeHead(request.url === '/' ? 200 : 404, { 'content-type': 'text/html' })
        .end(render(page)),
  );
  return { assets, origin };
}

async function inBoth(root, check) {
  await build({ root, logLevel: 'error' });
  for (const dev of [true, false]) await check(await start({ root, dev }));
}

test('entries and files behind symbolic links have the names of the links', async () => {
  const outside = folderWith({
    'widget.ts': "console.log('widget')",
    'theme.css': '.theme { color: red }',
    'icons/star.svg': '<svg>star</svg>',
    'moon.svg': '<svg>moon</svg>',
  });
  const entries = ['client/ui/widget.ts', 'client/ui/theme.css', 'client/alias.ts'];
  const root = site({ input: entries, server: { fs: { strict: false } } });
  symlinkSync(outside, join(root, 'client/ui'));
  symlinkSync('admin.ts', join(root, 'client/alias.ts'));
  symlinkSync(join(outside, 'icons'), join(root, 'client/images/icons'));
  symlinkSync(join(outside, 'moon.svg'), join(root, 'client/images/moon.svg'));
  symlinkSync(join(root, 'client/images'), join(outside, 'icons/loop'));
  await inBoth(root, async ({ assets, origin }) => {
    const images = ['client/images/icons/star.svg', 'client/images/moon.svg'];
    const words = ['widget', '.theme', 'admin', 'star', 'moon'];
    for (const [index, name] of [...entries, ...images].entries())
      expect((await send(origin + assets.url(name))).text, name).toContain(words[index]);
    for (const name of entries) expect(render(() => assets.tags(name))).toContain(assets.url(name));
  });
});

/** The built files that hold the word PRIVATE. */
const leaked = (root) =>
  readdirSync(join(root, 'dist/assets')).filter((name) =>
    readFileSync(join(root, 'dist/assets', name), 'utf8').includes('PRIVATE'),
  );

test('a link in a folder of assets publishes no code, secret or folder above', async () => {
  const names = ['.env', '.keys.txt', 'src/app.ts', 'src/users.json', 'uploads/bill.pdf'];
  const root = writeFiles(site(), {
    ...Object.fromEntries(names.map((name) => [name, 'PRIVATE'])),
    'src/icon.svg': 'icon',
    'client/images/own.json': '1',
  });
  const links = {
    'env.txt': '../../.env',
    'keys.txt': '../../.keys.txt',
    'app.png': '../../src/app.ts',
    src: '../../src',
    up: '../..',
    'alias.json': 'own.json',
  };
  for (const [name, to] of Object.entries(links))
    symlinkSync(to, join(root, 'client/images', name));
  await inBoth(root, async ({ assets }) => {
    const url = (name) => assets.url(`client/images/${name}`);
    for (const name of ['env.txt', 'keys.txt', 'app.png', 'src/app.ts', 'up/uploads/bill.pdf'])
      expect(() => url(name), name).toThrow(name);
    expect(url('src/icon.svg') + url('alias.json')).toMatch(/\.svg.*\.json/);
  });
  expect(leaked(root)).toEqual([]);
});

test('what the server reads as text, or only mentions, is not published', async () => {
  const root = writeFiles(site(), {
    'package.json': '{ "type": "module", "imports": { "#own/*": "./own/*" } }',
    'own/key.txt': 'PRIVATE key',
    'own/seal.png': 'PRIVATE seal',
    'own/old.pdf': 'PRIVATE old',
    'own/mail.css': '.PRIVATE { color: red }',
    'own/lazy.css': '.lazy { color: red }',
    'views/a/bou.bou': '',
    'views/a/page.bou': `import key from '#own/key.txt?raw';
      import seal from '#own/seal.png?inline';
      import mail from '#own/mail.css?inline';
      // import('../../own/old.pdf');
      code("import('../../own/old.pdf')");
      defer(import(/* later */ '../../own/lazy.css'), () => <p>é</p>);`,
  });
  await inBoth(root, async ({ assets, origin }) => {
    const sheets = render(() => assets.tags()).match(/(?<=href=")[^"]+/g);
    expect(sheets).toHaveLength(1);
    expect((await send(origin + sheets[0])).text).toContain('.lazy');
  });
  expect(leaked(root)).toEqual([]);
});

test('each file of a folder comes as it is, whatever its name or content', async () => {
  const files = {
    'one.txt': 'twin',
    'two.txt': 'twin',
    'empty.txt': '',
    'cafe\u0301 1.txt': 'decomposed',
    'old.js': 'var global = import.meta.env',
    'plain.css': '@import "./missing.css";',
    'data.json': '{ "a": 1 }',
  };
  const root = writeFiles(site({ logLevel: 'silent' }), { '.env.local': 'PRIVATE=1' });
  writeFiles(join(root, 'client/images'), { ...files, 'backup.txt~': '' });
  await inBoth(root, async ({ assets, origin }) => {
    for (const [name, text] of Object.entries(files)) {
      const got = await send(origin + assets.url(`client/images/${name.normalize()}`));
      expect([got.status, got.text], name).toEqual([200, text]);
    }
    expect(() => assets.url('client/images/backup.txt~')).toThrow('backup');
    expect((await send(`${origin}/@assets/.env.local?as-is`)).text).not.toContain('PRIVATE');
  });
});

test('an empty entry, and one that another imports, can be linked', async () => {
  const input = ['client/main.ts', 'client/shared.ts', 'client/empty.css', 'client/sheet.ts'];
  const root = writeFiles(site({ input }), {
    'client/empty.css': '',
    'client/sheet.ts': "import './print.css';",
  });
  await inBoth(root, async ({ assets, origin }) => {
    for (const name of input) {
      const addresses = render(() => assets.tags(name)).match(/(?<=(?:src|href)=")[^"]+/g);
      for (const each of addresses) expect((await send(origin + each)).status, each).toBe(200);
    }
  });
});

test('a small image keeps an address, which a policy allows as it does in development', async () => {
  const sheet = { 'client/print.css': 'p { background: url(./dot.png) }', 'client/dot.png': 'dot' };
  await inBoth(writeFiles(site(), sheet), async ({ assets, origin }) => {
    const headers = { accept: 'text/css' };
    const { text } = await send(origin + assets.url('client/print.css'), { headers });
    expect(text).toMatch(/url\("?\/@?assets\//);
  });
});

test('the package asks for a Vite that has environments', () => {
  const { peerDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(peerDependencies.vite).toBe('>=6.0.0');
});

describe('base', () => {
  test("is read from Vite's config, and loadAssets may not say otherwise", async () => {
    const root = site({ base: '/shop' });
    await inBoth(root, async ({ assets, origin }) => {
      const address = assets.url('client/main.ts');
      expect([address.slice(0, 6), (await send(origin + address)).status]).toEqual(['/shop/', 200]);
    });
    const plain = await builtSite();
    for (const dev of [true, false])
      await expect(loadAssets({ root: plain, dev, base: '/shop/' })).rejects.toThrow(
        /base "\/".*given "\/shop\/".*Vite's config alone/,
      );
    await expect(loadAssets({ root: plain, base: 'https://cdn.example' })).rejects.toThrow('alone');
  });

  test('is for loadAssets to give where that of Vite is relative', async () => {
    const root = await builtSite({ base: './' });
    for (const dev of [true, false]) {
      const assets = await loadAssets({ root, dev, base: '/shop' });
      expect(assets.url('client/main.ts')).toMatch(/^\/shop\/@?assets\//);
    }
  });
});

describe('a literal that the build lacks', () => {
  const ASSETS = `import { loadAssets } from 'caribou/assets';
    const loaded = await loadAssets();
    export { loaded as assets };
    export const router = { url: String };`;
  const buildWith = (files) =>
    build({ root: writeFiles(site(), { 'assets.js': ASSETS, ...files }), logLevel: 'silent' });

  test('fails it, with each place', async () => {
    const failure = buildWith({
      'index.js': "export * from './assets.js';",
      'card.js': `import { assets as own } from './index.js';
        export const card = (dark) => own.url(dark ? 'client/images/drak.svg' : 'client/main.ts');`,
      'views/a/bou.bou': "export { assets } from '../../assets.js';",
      'views/a/page.bou': `import '../../card.js';\nassets.tags('client/main.ts', \`client/mian.ts\`);
        assets.tags('client/images/a logo+é.svg');`,
    });
    await expect(failure).rejects.toThrow(/page\.bou:2:31: .*no entry.*mean "client\/main\.ts"/);
    await expect(failure).rejects.toThrow(/page\.bou:3:\d+: .*no entry/);
    await expect(failure).rejects.toThrow(/card\.js:2:\d+: .*no file "client\/images\/drak/);
  });

  test('is not looked for in other objects, or in names that are computed', async () => {
    const built = buildWith({
      'views/a/bou.bou': '',
      'views/a/page.bou': `import { assets, router } from '../../assets.js';
        router.url('home');
        props.list.map((assets) => assets.url('theirs'));
        assets.url('client/' + props.name);
        assets.tags('./client/main.ts', { attributes: { id: 'a' } });`,
    });
    await expect(built).resolves.toHaveProperty('output');
  });
});

describeInChromium('the cascade', (newPage) => {
  test.each([
    [[['client/main.ts', 'client/print.css']], ['1px', '2px', '3px']],
    [
      [['client/main.ts'], ['client/print.css']],
      ['1px', '1px', '1px'],
    ],
  ])('of the calls %j is the same in both', async (calls, expected) => {
    const root = writeFiles(site(), {
      'client/print.css': 'p { top: 1px; left: 1px; right: 1px }',
      'views/page/card.css': 'p { left: 2px; right: 2px }',
      'views/page/bou.bou': "import './card.css';",
      'client/main.css': 'p { right: 3px }',
    });
    await build({ root });
    for (const dev of [true, false]) {
      const { origin } = await start({ root, dev }, ...calls);
      const page = await newPage();
      onTestFinished(() => page.close());
      await page.goto(origin);
      await page.locator('body.main').waitFor();
      const sides = await page.locator('p').evaluate((each) => {
        const { top, left, right } = getComputedStyle(each);
        return [top, left, right];
      });
      expect(sides, `dev: ${dev}`).toEqual(expected);
    }
  });
});

describeInChromium('from a CDN that pulls from the site', (newPage) => {
  test('modules, fonts and sheets load, and one that differs from its integrity does not', async () => {
    let pulled;
    const cdn = await serve(async (request, response) => {
      const { status, headers, text } = await send(pulled.origin + request.url);
      response.writeHead(status, headers).end(text);
    });
    const root = writeFiles(site({ base: `${cdn}/v1/` }), { 'public/font.woff2': 'font' });
    await build({ root });
    const file = join(root, 'dist/.vite/manifest.json');
    const manifest = JSON.parse(readFileSync(file, 'utf8'));
    for (const chunk of Object.values(manifest)) {
      const hash = createHash('sha384').update(readFileSync(join(root, 'dist', chunk.file)));
      chunk.integrity = `sha384-${hash.digest('base64')}`;
    }
    writeFileSync(file, JSON.stringify(manifest));
    writeFiles(join(root, 'dist'), { [manifest['client/admin.ts'].file]: 'self.changed = true' });
    pulled = await start({ root }, ['client/main.ts', 'client/admin.ts', 'client/print.css']);
    const page = await newPage();
    onTestFinished(() => page.close());
    await page.goto(pulled.origin);
    await page.locator('body.main.lazy').waitFor();
    const seen = await page.evaluate(async (font) => {
      const { fontSize, padding } = getComputedStyle(document.querySelector('p'));
      // A font is fetched with CORS, as here.
      return [fontSize, padding, self.changed, await (await fetch(font)).text()];
    }, `${cdn}/v1/font.woff2`);
    expect(seen).toEqual(['4px', '3px', undefined, 'font']);
    expect(await page.locator('[href*=print][integrity][crossorigin]').count()).toBe(1);
  });
});
