import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeInChromium } from './support/browser.js';
import { ROOT } from './support/files.js';
import { send } from './support/http.js';
import { startServer } from './support/process.js';

let server;
beforeAll(async () => {
  server = await startServer(['--import', 'tsx', 'examples/shop/server.ts'], {
    cwd: ROOT,
    env: { ...process.env, PORT: '0' },
  });
});
afterAll(() => server.stop());

test('the shop lists products, and says when a page is missing', async () => {
  expect((await send(server.origin)).text.match(/<article/g)).toHaveLength(8);
  expect(await send(`${server.origin}/products/nope`)).toMatchObject({
    status: 404,
    text: expect.stringContaining('Off the trail'),
  });
});

test('a view reads the state that the application keeps', async () => {
  for (const count of [1, 2]) {
    const { text } = await send(`${server.origin}/products/birch-mug`);
    expect(text).toContain(`Visits to this page: ${count}<`);
  }
});

describeInChromium('the shop', (newPage) => {
  async function open(path) {
    const page = await newPage();
    const problems = [];
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    await page.goto(server.origin + path);
    return { page, problems };
  }

  test('searches as one types, through a fragment', async () => {
    const { page, problems } = await open('/');
    const [response] = await Promise.all([
      page.waitForResponse(/q=down/),
      page.getByRole('searchbox').fill('down'),
    ]);
    expect(await response.text()).toMatch(/^<article.*Aurora.*<\/article>$/);
    await expect.poll(() => page.locator('article').count()).toBe(1);
    expect(problems).toEqual([]);
  });

  test('streams the stock of each warehouse', async () => {
    const { page, problems } = await open('/stock');
    expect([
      await page.locator('tr').count(),
      await page.locator('.note').count(),
      problems,
    ]).toEqual([8, 0, []]);
  });

  test('can be searched and browsed', async () => {
    const { page, problems } = await open('/?q=titanium');
    await page.getByRole('link', { name: 'Tarn kettle' }).click();
    await page.getByText('Marked in millilitres').waitFor();
    expect(await page.title()).toBe('Tarn kettle · Caribou Outfitters');
    expect(problems).toEqual([]);
  });
});
