// The starter's whole life, on each framework, from the packed package. The sites share one install,
// in the folder above them; tutorial.test.js installs and deploys a site on its own.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { MAIN } from '../cli/caribou.js';
import { staticHost } from '../cli/export-site.js';
import { describeInChromium } from '../support/browser.js';
import { blocksOf } from '../support/examples.js';
import { folderWith, ROOT, writeFiles } from '../support/files.js';
import { send } from '../support/http.js';
import { QUIET_NPM, startSite } from '../support/packed.js';
import { output, run, startServer } from '../support/process.js';
import { doubleClick, FROM_ELSEWHERE } from '../support/sent-forms.js';
import { runEdits } from './edit-run.js';
import { addStyledPage, expectStyled } from './styled-page.js';

vi.setConfig({ testTimeout: 240_000 });

const npm = (cwd, ...args) => output('npm', args, { cwd, env: QUIET_NPM });

const FRAMEWORKS = ['express', 'fastify', 'hono'];
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Installs what all the sites need, with Tailwind and React, and the tarball that `site` was given. */
async function installAbove(site) {
  const above = join(site, '..');
  const manifests = [
    readJson(site, 'package.json'),
    ...[...FRAMEWORKS, 'workers'].map((name) => readJson(ROOT, 'starter', name, '_package.json')),
    { devDependencies: { tailwindcss: '4', '@tailwindcss/vite': '4' } },
    { devDependencies: { '@vitejs/plugin-react': '6', react: '19', 'react-dom': '19' } },
  ];
  const joined = (key) => [key, Object.assign({}, ...manifests.map((each) => each[key]))];
  const manifest = Object.fromEntries(['dependencies', 'devDependencies'].map(joined));
  writeFileSync(join(above, 'package.json'), JSON.stringify(manifest));
  cpSync(join(site, 'vendor'), join(above, 'vendor'), { recursive: true });
  await npm(above, 'install');
}

function edit(cwd, name, from, to) {
  const text = readFileSync(join(cwd, name), 'utf8');
  expect(text).toContain(from);
  writeFileSync(join(cwd, name), text.replace(from, to));
}

async function visit(newPage, url) {
  const page = await newPage();
  onTestFinished(() => page.close());
  const problems = [];
  await page.exposeFunction('report', (problem) => problems.push(problem));
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => report(event.violatedDirective)),
  );
  page.on('pageerror', (error) => problems.push(error.message));
  await page.goto(url);
  return { page, problems };
}

async function expectFormToWork(newPage, origin) {
  const { page, problems } = await visit(newPage, `${origin}/guestbook`);
  await page.getByLabel('Message').fill('<i>Hi</i>');
  await page.getByText('Characters left: 191').waitFor();
  await page.getByRole('button').click();
  await page.getByText('Enter your name.').waitFor();
  await page.locator('#name:focus').waitFor();
  expect(await page.getByLabel('Message').inputValue()).toBe('<i>Hi</i>');
  await page.getByLabel('Name').fill('Ada');
  await page.getByRole('button').click();
  await page.getByRole('article').getByText('<i>Hi</i>').waitFor();
  await page.waitForFunction(
    () => getComputedStyle(document.body).maxWidth !== 'none' && document.images[0].naturalWidth,
  );
  expect(problems).toEqual([]);
}

async function expectStoredOnce(newPage, origin, javaScriptEnabled) {
  const page = await newPage({ javaScriptEnabled });
  onTestFinished(() => page.close());
  const message = `Scripts: ${javaScriptEnabled}`;
  const stored = async () => (await send(`${origin}/guestbook`)).text.split(message).length - 1;
  // The same words in a new form are a new entry.
  for (const count of [1, 2]) {
    await page.goto(`${origin}/guestbook`);
    await page.getByLabel('Name').fill('Ada');
    await page.getByLabel('Message').fill(message);
    expect([await doubleClick(page, page.getByRole('button')), await stored()]).toEqual([2, count]);
  }
  await page.goBack();
  await Promise.all([page.waitForEvent('load'), page.getByRole('button').click()]);
  expect(await stored()).toBe(2);
}

async function expectBadRequestsRefused(origin) {
  const post = (headers) =>
    send(`${origin}/guestbook`, {
      method: 'POST',
      body: 'name=Ada&message=Elsewhere',
      headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
    });
  for (const headers of FROM_ELSEWHERE)
    expect(await post(headers)).toMatchObject({
      status: 403,
      text: expect.stringContaining('did not come from this site'),
    });
  const linked = await send(`${origin}/guestbook`, { headers: FROM_ELSEWHERE[0] });
  expect([linked.status, linked.text.includes('Elsewhere')]).toEqual([200, false]);
  // Behind a proxy, the host that the server sees is not the browser's.
  const proxied = { 'sec-fetch-site': 'same-origin', origin: 'https://site.example' };
  expect((await post(proxied)).status).toBe(303);
  for (const path of ['/100%', '/%E0', '/guestbook/%']) {
    const { status, headers, text } = await send(origin + path);
    expect([400, 404], path).toContain(status);
    expect(text, path).toMatch(/<h1>(Page not found|Something went wrong)/);
    expect(headers['content-security-policy'], path).toContain(/nonce="(.*?)"/.exec(text)[1]);
  }
}

async function expectExportToWork(newPage, origin) {
  const { page, problems } = await visit(newPage, 'about:blank');
  page.on('requestfailed', (request) => problems.push(request.url()));
  page.on('response', (each) => each.status() >= 400 && problems.push(each.url()));
  const shows = async (name) => {
    await page.getByRole('heading', { name }).waitFor();
    await page.waitForLoadState();
    const looks = () => [getComputedStyle(document.body).maxWidth, document.images[0].naturalWidth];
    expect(await page.evaluate(looks)).toEqual(['736px', expect.toSatisfy((width) => width > 0)]);
  };
  await page.goto(`${origin}/not/here`);
  await shows('Page not found');
  await page.getByRole('link', { name: 'Go to the home page' }).click();
  await shows('Your site is running');
  const card = page.getByRole('article').first();
  expect(await card.evaluate((each) => getComputedStyle(each).paddingLeft)).toBe('20px');
  await page.getByRole('link', { name: 'Guest book', exact: true }).click();
  await shows('Guest book');
  await page.getByText('Characters left: 200').waitFor();
  expect(problems).toEqual([`${origin}/not/here`]);
}

async function expectPortTaken(cwd, script, origin) {
  const env = { ...QUIET_NPM, HOST: '127.0.0.1', PORT: new URL(origin).port };
  const { status, stderr } = await run('npm', ['run', script], { cwd, env });
  expect([status, stderr]).toEqual([1, expect.stringContaining('set PORT')]);
  expect(stderr).not.toMatch(/^ +at /m);
}

describeInChromium('caribou new', (newPage) => {
  const [sites, servers] = [folderWith(), folderWith()];
  const siteFor = (framework) => join(sites, `my ${framework}`);
  beforeAll(async () => {
    await output(process.execPath, [MAIN, 'new', siteFor('express')]);
    await installAbove(siteFor('express'));
    for (const name of ['package.json', 'package-lock.json'])
      cpSync(join(sites, name), join(servers, name), { recursive: true });
    await npm(servers, 'ci', '--omit=dev');
  });

  describe('workers', () => {
    const cwd = siteFor('workers');
    const make = (folder, framework) =>
      output(join(sites, 'node_modules/.bin/caribou'), ['new', folder, '--framework', framework]);
    // Wrangler serves a Worker with Miniflare.
    const LOCAL = '--ip 127.0.0.1 --port $PORT --inspector-port 0';
    beforeAll(async () => {
      await make(cwd, 'workers');
      addStyledPage(cwd, 'hono');
    });

    test('its tests and checks pass, and it runs in development', async () => {
      expect(await npm(cwd, 'test')).not.toMatch(/Warning/);
      expect(await npm(cwd, 'run', 'check')).toContain('no errors');
      const dev = await startSite('npm run dev', cwd);
      onTestFinished(dev.stop);
      await expectFormToWork(newPage, dev.origin);
    });

    test('its build runs under Miniflare, and keeps its entries through a restart', async () => {
      let worker = await startSite(`npm start -- ${LOCAL}`, cwd);
      onTestFinished(() => worker.stop());
      const { origin } = worker;
      expect(readFileSync(join(cwd, 'dist/worker.js'), 'utf8')).not.toMatch(/^import /m);
      await expectFormToWork(newPage, origin);
      for (const scripts of [true, false]) await expectStoredOnce(newPage, origin, scripts);
      await expectBadRequestsRefused(origin);
      await expectStyled(await visit(newPage, `${origin}/styled`));
      const [, script] = (await send(origin)).text.match(/<script type="module" src="(.*?)"/);
      expect((await send(origin + script)).headers['cache-control']).toContain('immutable');
      for (const path of ['/worker.js', '/.vite/manifest.json', '/_headers'])
        expect((await send(origin + path)).text).toContain('Page not found');
      const post = (body) =>
        send(`${worker.origin}/guestbook`, {
          method: 'POST',
          body,
          headers: { origin: worker.origin, 'content-type': 'application/x-www-form-urlencoded' },
        });
      expect((await post(`name=${'a'.repeat(110_000)}`)).status).toBe(413);
      const form = `name=Ada&message=Kept&formId=${crypto.randomUUID()}`;
      expect((await post(form)).status).toBe(303);
      expect(worker.printed()).not.toMatch(/warning|error|externalized/i);

      await worker.stop();
      worker = await startSite(`npx wrangler dev ${LOCAL}`, cwd);
      expect((await post(form)).status).toBe(303);
      const { text } = await send(`${worker.origin}/guestbook`);
      expect(text.match(/Kept|Scripts: true/g)).toEqual(['Kept', 'Scripts: true', 'Scripts: true']);
    });

    test('Wrangler takes it for deploying, and it can be exported too', async () => {
      expect(await npm(cwd, 'run', 'deploy', '--', '--dry-run')).toContain('Total Upload');
      expect(await npm(cwd, 'run', 'export')).toContain('Exported 3 pages');
    });

    test('its build refuses a base, under which Cloudflare would find no asset', async () => {
      const moved = siteFor('based');
      await make(moved, 'workers');
      edit(moved, 'vite.config.ts', '  plugins:', "  base: '/shop/',\n  plugins:");
      await expect(npm(moved, 'run', 'build')).rejects.toThrow('set build.assetsDir');
    });

    test('the Hono site runs there, bundled as docs/project.md says', async () => {
      const hono = siteFor('moved hono');
      await make(hono, 'hono');
      const blocks = blocksOf('docs/project.md').filter(({ code }) => /worker/.test(code));
      for (const { file, code } of blocks) if (file) writeFiles(hono, { [file]: code });
      const worker = await startSite(`${blocks.at(-1).code.trim()} ${LOCAL}`, hono);
      onTestFinished(worker.stop);
      await expectFormToWork(newPage, worker.origin);
    });
  });

  test('a production install holds no tool', () => {
    const installed = readdirSync(join(servers, 'node_modules'), { recursive: true });
    const tools = /^(?:caribou|vite|tsx|esbuild|rolldown|oxc-[\w-]+|typescript)$|\.node$/;
    expect(installed).toContain('express');
    expect(installed.filter((name) => tools.test(name))).toEqual([]);
  });

  describe.each(FRAMEWORKS)('%s', (framework) => {
    const cwd = siteFor(framework);
    beforeAll(async () => {
      // The first came from the clone. The others come from the package that it installed.
      const installed = join(sites, 'node_modules/.bin/caribou');
      if (!existsSync(cwd)) await output(installed, ['new', cwd, '--framework', framework]);
      addStyledPage(cwd, framework);
    });

    test('its tests and checks pass, with no warning', async () => {
      expect(await npm(cwd, 'test')).not.toMatch(/Warning/);
      expect(await npm(cwd, 'run', 'check')).toContain('no errors');
    });

    test('its build runs elsewhere, with no sources, tools or right to write', async () => {
      await npm(cwd, 'run', 'build');
      const deployed = join(servers, framework);
      for (const name of ['dist', 'package.json'])
        cpSync(join(cwd, name), join(deployed, name), { recursive: true });
      const built = readFileSync(join(deployed, 'dist/server.js'), 'utf8');
      expect(built).toContain('<article');
      const imported = built.match(/(?<=^import .*")(?!node:)(?:@[\w-]+\/)?[\w-]+/gm);
      expect(new Set(imported)).toEqual(
        new Set(Object.keys(readJson(cwd, 'package.json').dependencies)),
      );
      const started = await startSite('npm start', deployed);
      onTestFinished(started.stop);
      await expectFormToWork(newPage, started.origin);
      for (const scripts of [true, false]) await expectStoredOnce(newPage, started.origin, scripts);
      await expectBadRequestsRefused(started.origin);
      await expectStyled(await visit(newPage, `${started.origin}/styled`));
      await expectPortTaken(deployed, 'start', started.origin);

      // Root may write anywhere, so Node itself is told to refuse.
      const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '' : 'experimental-';
      const { origin, stop } = await startServer(
        [`--${flag}permission`, '--allow-fs-read=*', join(deployed, 'dist/server.js')],
        { cwd: folderWith(), env: { PORT: '0', HOST: '127.0.0.1', NODE_ENV: 'development' } },
      );
      onTestFinished(() => stop());
      const { text, headers } = await send(origin, { headers: { accept: 'text/html' } });
      expect(text).not.toMatch(/caribou-refresh|@vite/);
      const [, nonce] = /'nonce-(.*?)'/.exec(headers['content-security-policy']);
      const [, script] = text.match(/<script type="module" src="(.*?)"/);
      expect(text).toContain(`${script}" nonce="${nonce}"`);
      expect((await send(origin + script)).headers['cache-control']).toContain('immutable');
      expect((await send(`${origin}/?caribou-refresh=script`)).text).toContain('<h1>');
      for (const path of ['/@assets/@vite/client', '/server.js', '/.vite/manifest.json'])
        expect(await send(origin + path)).toMatchObject({
          status: 404,
          text: expect.stringContaining('Page not found'),
        });
      const post = (body, type = 'application/x-www-form-urlencoded') =>
        send(`${origin}/guestbook`, {
          method: 'POST',
          body,
          headers: { origin, 'content-type': type },
        });
      expect((await post('name=a&name=b&message[x]=c')).status).toBe(422);
      expect((await post('[1]', 'application/json')).status).toBe(422);
      expect((await post(`name=${'a'.repeat(110_000)}`)).status).toBe(413);
    });

    test('its export works on a static host', async () => {
      const printed = await npm(cwd, 'run', 'export', '--', '--path', '/styled');
      expect(printed).toMatch(/need a server:.*POST \/guestbook, on \/guestbook/s);
      expect(readFileSync(join(cwd, '.gitignore'), 'utf8')).toMatch(/^out\/$/m);
      const host = await staticHost(join(cwd, 'out'));
      onTestFinished(host.close);
      await expectExportToWork(newPage, host.origin);
    });

    test.runIf(framework === 'express')('caribou serve shows it with its styles', async () => {
      const preview = await startSite('npx caribou serve --port $PORT', cwd);
      onTestFinished(preview.stop);
      const { page } = await visit(newPage, `${preview.origin}/home`);
      const styleOf = (each) => getComputedStyle(each).paddingLeft;
      for (const selector of ['body', 'article'])
        expect(await page.locator(selector).first().evaluate(styleOf)).toBe('20px');
    });

    test.runIf(framework === 'express')(
      'a sheet that no page would get fails the build',
      async () => {
        const [plain, glob] = [
          "import './plain.css';",
          "import.meta.glob('./*.css', { eager: true });",
        ];
        writeFiles(cwd, { 'views/styled/sheets.ts': glob });
        edit(cwd, 'views/styled/inner.bou', plain, "import './sheets.ts';");
        onTestFinished(() => edit(cwd, 'views/styled/inner.bou', "import './sheets.ts';", plain));
        await expect(npm(cwd, 'run', 'build')).rejects.toThrow(/plain\.css would reach no page/);
      },
    );

    describe('in development', () => {
      let dev;
      beforeAll(async () => {
        dev = await startSite('npm run dev', cwd);
      });
      afterAll(() => dev?.stop());

      test('the form works', () => expectFormToWork(newPage, dev.origin));

      test('a bad request gets an error page', () => expectBadRequestsRefused(dev.origin));

      test('components are styled in a page, a swap and a fragment', async () =>
        expectStyled(await visit(newPage, `${dev.origin}/styled`)));

      test.runIf(framework === 'express')('a taken port is one line', () =>
        expectPortTaken(cwd, 'dev', dev.origin),
      );

      test('components are compiled, as they are in the build', async () => {
        const probe = `import { card } from '../../src/components/index.ts';
          card(String(String(card).includes('<article')), '');\ninto(`;
        edit(cwd, 'views/not-found/inner.bou', 'into(', probe);
        expect((await send(`${dev.origin}/nowhere`)).text).toContain('<h2>true');
      });

      test('edits and errors reach the open page', async () => {
        const { page, problems } = await visit(newPage, dev.origin);
        const HOME = 'views/home/inner.bou';
        edit(cwd, HOME, 'is running', 'has changed');
        await page.getByText('has changed').waitFor();
        edit(cwd, 'src/components/index.ts', 'h2(heading)', "h2(heading, '!')");
        await page.getByText('Pages!').waitFor();
        edit(cwd, HOME, 'h1(', 'h0(');
        await page.getByText(/h0 is not defined.*inner\.bou:3.*h0\('Your site/s).waitFor();
        edit(cwd, HOME, 'h0(', 'h1(');
        await page.getByRole('heading', { name: 'has changed' }).waitFor();
        await page.waitForLoadState('networkidle');
        edit(cwd, 'client/style.css', '46rem', '501px');
        await page.waitForFunction(() => getComputedStyle(document.body).maxWidth === '501px');
        edit(cwd, 'client/images/logo.svg', 'viewBox', 'width="77" viewBox');
        await page.waitForFunction(() => document.images[0]?.naturalWidth === 77);
        edit(cwd, 'src/app.ts', "('home')", '(null.name)');
        await page
          .getByText(/TypeError.*app\.ts:\d+/s)
          .first()
          .waitFor();
        edit(cwd, 'src/app.ts', '(null.name)', "('not-found')");
        await page.getByRole('heading', { name: 'Page not found' }).waitFor();
        expect(problems).toEqual([]);
        expect(dev.printed()).not.toMatch(/Warning|deprecated/);
      });

      test('after any run of edits, the page shows the files as they are', () => {
        const open = (path) => visit(newPage, dev.origin + path);
        return runEdits(cwd, framework, open, FRAMEWORKS.indexOf(framework) + 1);
      });
    });

    test.runIf(framework === 'express')('Tailwind and React need only their plugins', async () => {
      writeFiles(cwd, {
        'client/island.jsx': `/** @jsxImportSource react */
          import { createRoot } from 'react-dom/client';
          export const Island = () => <b>From React</b>;
          createRoot(document.body.appendChild(document.createElement('div'))).render(<Island />);`,
      });
      edit(cwd, 'client/main.ts', 'for (', "import './island.jsx';\nfor (");
      edit(cwd, 'vite.config.ts', 'import', "import react from '@vitejs/plugin-react';\nimport");
      edit(cwd, 'vite.config.ts', 'plugins: [', 'plugins: [react({ include: /client.*jsx$/ }), ');
      edit(cwd, 'vite.config.ts', 'import', "import tailwind from '@tailwindcss/vite';\nimport");
      edit(cwd, 'vite.config.ts', 'plugins: [', 'plugins: [tailwind(), ');
      edit(cwd, 'client/style.css', ':root', '@import "tailwindcss";\n:root');
      const VIEW = 'views/guestbook/inner.bou';
      edit(cwd, VIEW, 'h1(', "h1({ class: 'p-[11px]' }, ");
      const expectPadding = (page, size) =>
        page.waitForFunction(
          (padding) =>
            [...document.querySelectorAll('h1')].some(
              (h1) => getComputedStyle(h1).padding === padding,
            ),
          size,
        );
      const dev = await startSite('npm run dev', cwd);
      onTestFinished(dev.stop);
      const { page, problems } = await visit(newPage, `${dev.origin}/guestbook`);
      await expectPadding(page, '11px');
      await page.getByText('From React').waitFor();
      for (const size of [12, 13, 14]) {
        await page.waitForLoadState('networkidle');
        edit(cwd, VIEW, `${size - 1}px`, `${size}px`);
        await expectPadding(page, `${size}px`);
      }
      await npm(cwd, 'run', 'build');
      const built = await startSite('npm start', cwd);
      onTestFinished(built.stop);
      await page.goto(`${built.origin}/guestbook`);
      await expectPadding(page, '14px');
      expect(problems).toEqual([]);
    });
  });
});
