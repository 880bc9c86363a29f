// Uses each recipe as a visitor would, from the code in the manual.
import { once } from 'node:events';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { blocksOf, PACKAGES } from '../support/examples.js';
import { projectWith, ROOT, writeFiles } from '../support/files.js';
import { freePort, send } from '../support/http.js';
import { output, run, startServer } from '../support/process.js';

const TSX = ['--import', import.meta.resolve('tsx')];
const SESSION_SECRET = 's'.repeat(32);

async function projectOf(page) {
  const blocks = blocksOf(`docs/${page}.md`, await freePort());
  const files = blocks.filter(({ file }) => file).map(({ file, code }) => [file, code]);
  // A new project is CommonJS, unless the recipe's first commands change that.
  const type = /^npm pkg set type=(\w+)/.exec(blocks[0].code)?.[1];
  files.push(['package.json', JSON.stringify({ type })]);
  return projectWith(Object.fromEntries(files), PACKAGES);
}

const serve = (cwd, env) =>
  startServer([...TSX, 'server.ts'], { cwd, env: { ...process.env, SESSION_SECRET, ...env } });

const evaluate = (cwd, script, env) =>
  output(process.execPath, [...TSX, 'script.ts'], {
    cwd: writeFiles(cwd, { 'script.ts': script }),
    env: { ...process.env, ...env },
  });

// The tests of the manual check the types of `.ts` files, and leave out views and JSX.
test.each(['login', 'languages', 'email', 'islands'])('%s passes caribou check', async (page) => {
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    jsx: 'react-jsx',
    skipLibCheck: true,
    types: ['node'],
  };
  const cwd = writeFiles(await projectOf(page), {
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  const result = await run(process.execPath, [join(ROOT, 'dist/cli/main.js'), 'check'], { cwd });
  expect(result.status, result.stdout + result.stderr).toBe(0);
});

let site;
beforeAll(async () => {
  site = await serve(await projectOf('login'), { NODE_ENV: 'development' });
});
afterAll(() => site?.stop());

const ADA = { email: 'ada@example.org', password: 'correct horse' };
const cookieOf = ({ headers }) => headers['set-cookie']?.[0].split(';')[0];
let visitors = 0;

/** Opens the form. Each visitor has an address of its own, as the proxy reports it. */
async function visit() {
  const page = await send(`${site.origin}/login`);
  const cookie = cookieOf(page);
  const token = /name="_csrf" value="(\w+)"/.exec(page.text)[1];
  const address = `192.0.2.${++visitors}`;
  const post = (path, fields, headers) =>
    send(site.origin + path, {
      method: 'POST',
      headers: {
        cookie,
        'content-type': 'application/x-www-form-urlencoded',
        'x-forwarded-for': address,
        ...headers,
      },
      body: String(new URLSearchParams({ _csrf: token, ...fields })),
    });
  return { cookie, token, post };
}

const accountStatus = async (cookie) => (await send(site.origin, { headers: { cookie } })).status;

describe('the log-in', () => {
  test('gives a new session and token on the way in, and ends them on the way out', async () => {
    const before = await visit();
    const cookie = cookieOf(await before.post('/login', ADA));
    expect(await accountStatus(before.cookie)).toBe(303);
    const account = await send(site.origin, { headers: { cookie } });
    expect(account.headers['cache-control']).toBe('no-store');
    expect((await before.post('/logout', {}, { cookie })).status).toBe(403);
    expect(await accountStatus(cookie)).toBe(200);
    const _csrf = /name="_csrf" value="(\w+)"/.exec(account.text)[1];
    expect((await before.post('/logout', { _csrf }, { cookie })).status).toBe(303);
    expect(await accountStatus(cookie)).toBe(303);
  });

  test("refuses an empty token or another session's, and sets no cookie then", async () => {
    const [one, other] = [await visit(), await visit()];
    for (const _csrf of ['', other.token]) {
      for (const cookie of [one.cookie, '']) {
        const response = await one.post('/login', { ...ADA, _csrf }, { cookie });
        expect([response.status, cookieOf(response)]).toEqual([403, undefined]);
      }
    }
  });

  test('answers an unknown address as it does a wrong password, and limits guesses', async () => {
    const { post } = await visit();
    const guess = (email) => post('/login', { email, password: 'guess' }, { 'hx-request': 'true' });
    const known = await guess(ADA.email);
    expect(known.text).toMatch(/^<form.*name="_csrf" value="\w+"/);
    expect((await guess('bob@example.org')).text.replace('bob@', 'ada@')).toBe(known.text);
    for (let count = 2; count < 10; count++) expect((await guess('')).status).toBe(422);
    const { status, text } = await post('/login', ADA);
    expect([status, text]).toEqual([429, expect.stringContaining('Too many attempts')]);
  });

  test('outside development needs a secret, has a secure cookie and has no sample user', async () => {
    const cwd = await projectOf('login');
    const env = { ...process.env, SESSION_SECRET: '' };
    const { stderr } = await run(process.execPath, [...TSX, 'server.ts'], { cwd, env });
    expect(stderr).toContain('Error: Set SESSION_SECRET');
    const { origin, stop } = await serve(cwd);
    onTestFinished(() => stop());
    const headers = { 'x-forwarded-proto': 'https' };
    const page = await send(`${origin}/login`, { headers });
    expect(page.headers['set-cookie'][0]).toMatch(
      /^__Host-session=.*; Path=\/;.*; HttpOnly; Secure; SameSite=Lax$/,
    );
    const _csrf = /name="_csrf" value="(\w+)"/.exec(page.text)[1];
    const { status } = await fetch(`${origin}/login`, {
      method: 'POST',
      headers: { ...headers, cookie: cookieOf(page) },
      body: new URLSearchParams({ ...ADA, _csrf }),
    });
    expect(status).toBe(422);
    const body = new URLSearchParams({ email: 'a'.repeat(110_000) });
    const tooLarge = await fetch(`${origin}/login`, { method: 'POST', body });
    expect([tooLarge.status, /node_modules/.test(await tooLarge.text())]).toEqual([413, false]);
  });
});

describeInChromium('in a browser', (newPage) => {
  async function logIn(page, email, password) {
    await page.getByLabel('E-mail').fill(email);
    await page.getByLabel('Password').fill(password);
    const [response] = await Promise.all([
      page.waitForResponse((each) => each.request().method() === 'POST'),
      page.getByRole('button', { name: 'Log in' }).click(),
    ]);
    return [response.status(), response.request().resourceType()];
  }

  test.each([true, false])('a visitor logs in and out (scripts: %s)', async (javaScriptEnabled) => {
    const page = await newPage({ javaScriptEnabled });
    await page.goto(site.origin);
    const refused = await logIn(page, 'Ada@example.org', 'wrong');
    expect(refused).toEqual([422, javaScriptEnabled ? 'xhr' : 'document']);
    await page.getByText('The address or the password is wrong.').waitFor();
    await page.locator('[name=password]:focus').waitFor();
    expect(await page.locator('h1, form').count()).toBe(2);
    expect(await page.getByLabel('E-mail').inputValue()).toBe('Ada@example.org');
    expect(await page.getByLabel('Password').inputValue()).toBe('');

    await logIn(page, 'Ada@example.org', ADA.password);
    await page.waitForURL(`${site.origin}/`);
    expect(await page.getByRole('status').textContent()).toBe('Welcome back.');
    await page.reload();
    expect(await page.locator('h1').textContent()).toBe(ADA.email);
    expect(await page.getByRole('status').count()).toBe(0);

    await page.getByRole('button', { name: 'Log out' }).click();
    await page.getByText('You are logged out.').waitFor();
    await page.goBack();
    expect(await page.locator('h1').textContent()).toBe('Log in');
  });

  test('a request of htmx has the token without a form', async () => {
    const page = await newPage();
    await page.goto(`${site.origin}/login`);
    await page.evaluate(() => void window.htmx.ajax('POST', '/logout', { source: 'h1' }));
    expect(await page.getByRole('status').textContent()).toBe('You are logged out.');
  });

  test.each([true, false])('an expired form leads on (scripts: %s)', async (javaScriptEnabled) => {
    const page = await newPage({ javaScriptEnabled });
    await page.goto(`${site.origin}/login`);
    await page.context().clearCookies();
    expect((await logIn(page, ADA.email, ADA.password))[0]).toBe(403);
    await page.getByRole('link', { name: 'Start again' }).click();
    await logIn(page, ADA.email, ADA.password);
    await page.getByText('Welcome back.').waitFor();
  });

  test('an island starts with its props, and so does one that arrives later', async () => {
    const cwd = await projectOf('islands');
    await output(join(ROOT, 'node_modules/.bin/vite'), ['build'], { cwd });
    const { origin, stop } = await serve(cwd);
    onTestFinished(() => stop());
    const page = await newPage();
    await page.goto(origin);
    await page.evaluate(async () =>
      document.body.insertAdjacentHTML('beforeend', await (await fetch('/')).text()),
    );
    await page.getByLabel('Search').nth(1).fill('GAS ');
    await expect
      .poll(() => page.locator('li').allTextContents())
      .toEqual(['Tent', 'Stove <gas>', 'Stove <gas>']);
  });
});

test("messages have each language's plurals, and a day that ignores the server's zone", async () => {
  const script = `import { render } from 'caribou';
    import { b } from 'caribou/html';
    import { language, t } from './language.js';
    for (const code of ['en', 'fr'])
      for (const count of [0, 1, 1.5])
        console.log(render(() => language.provide(code, () => t('items', { name: '<link>{count}', count }))));
    console.log(render(() => t('delivery', { date: new Date(0), link: (words) => () => b(words) })));`;
  const printed = await evaluate(await projectOf('languages'), script, { TZ: 'America/Toronto' });
  expect(printed.replaceAll('&lt;link&gt;{count}, ', '').trim().split('\n')).toEqual([
    'you have no items.',
    'you have 1 item.',
    'you have 1.5 items.',
    'vous n’avez aucun article.',
    'vous avez 1 article.',
    'vous avez 1,5 article.',
    'Read <b>our terms</b> before January 1, 1970.',
  ]);
});

test("an e-mail reaches one recipient in two parts, and a user's text stays text", async () => {
  const mails = [];
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    async onData(stream, { envelope }, done) {
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), raw: await readAll(stream) });
      done();
    },
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => smtp.close());
  const script = `import { sendShipped } from './send.js';
    await sendShipped('bob@example.org, Ada', 'ada@example.org', '<b>{{tent}}\\r\\nBcc: bob@example.org');`;
  const SMTP_URL = `smtp://127.0.0.1:${smtp.server.address().port}`;
  await evaluate(await projectOf('email'), script, { SMTP_URL });
  expect(mails.map(({ to }) => to)).toEqual([['ada@example.org']]);
  const [headers, text, html] = mails[0].raw.replaceAll('=\r\n', '').split(/Content-Type: text\//);
  expect(headers).not.toMatch(/^Bcc/m);
  expect(text).toContain('Your <b>{{tent}}');
  expect(html).toContain('18px;">Your &lt;b&gt;{{tent}}');
});
