import { raw } from 'caribou';
import { audit } from 'caribou/audit';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { caribou } from './cli/caribou.js';
import { describeInChromium } from './support/browser.js';
import { ROOT } from './support/files.js';
import { send } from './support/http.js';
import { startServer } from './support/process.js';
import { doubleClick, FROM_ELSEWHERE } from './support/sent-forms.js';

let server;
beforeAll(async () => {
  server = await startServer(['--import', 'tsx', 'examples/shop/server.ts', '--dev'], {
    cwd: ROOT,
    env: { ...process.env, NODE_ENV: undefined, PORT: '0' },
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

const ORDER = {
  quantity: '2',
  email: 'customer@example.org',
  'address[name]': 'A <customer>',
  'address[street]': '1 Harbour Road',
  'address[city]': 'Nuuk',
  'address[country]': 'Greenland',
  delivery: 'air',
};
const post = (fields, headers) => ({
  method: 'POST',
  headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
  body: String(new URLSearchParams(fields)),
});

test('every page has its title, and passes the audit', async () => {
  const placed = await send(`${server.origin}/checkout/birch-mug?form=first`, post(ORDER));
  expect(placed).toMatchObject({ status: 303, headers: { location: '/account/orders/1' } });
  for (const [path, status, title, request] of [
    ['/', 200, 'Gear for the far north'],
    ['/?category=kitchen&q=nothing', 200, 'Kitchen'],
    ['/products/aurora-bag', 200, 'Aurora sleeping bag'],
    // In order, as htmx gets it, so that the rows are audited in their tables.
    ['/stock', 200, 'Stock', { headers: { 'HX-Request': 'true' } }],
    ['/checkout/birch-mug', 200, 'Order: Birch mug'],
    ['/checkout/birch-mug', 422, 'Order: Birch mug', post({})],
    ['/checkout/aurora-bag', 422, 'Order: Aurora sleeping bag', post(ORDER)],
    ['/checkout/nope', 404, 'Off the trail'],
    ['/checkout/birch-mug', 200, 'Order: Birch mug', post({ update: 'yes' })],
    ['/checkout/birch-mug?form=first', 422, 'Order: Birch mug', post({})],
    ['/products/%E0', 400, 'Something went wrong'],
    ['/100%', 404, 'Off the trail'],
    ['/checkout/birch-mug', 413, 'Something went wrong', post({ note: 'a'.repeat(110_000) })],
    ...FROM_ELSEWHERE.map((headers) => [
      '/checkout/birch-mug',
      403,
      'Something went wrong',
      post(ORDER, headers),
    ]),
    ['/account/orders/2', 404, 'Off the trail'],
    ['/account', 200, 'Your orders'],
    ['/account/orders/1', 200, 'Order 1'],
    ['/account/orders/99', 404, 'Off the trail'],
  ]) {
    const { text, ...response } = await send(server.origin + path, request);
    expect(response.status, path).toBe(status);
    expect(text, path).toContain(`<title>${title} · Caribou Outfitters</title>`);
    expect(text.split('/form.css').length - 1, path).toBe(title.startsWith('Order:') ? 1 : 0);
    expect(await audit(() => raw(text)), path).toEqual([]);
  }
});

test.each([
  ['tent ', 'Tundra tent'],
  ['stove gas', 'Ember stove'],
  [' GAS,\u00a0ember', 'Ember stove'],
  ['the\u0301', 'Tarn kettle'],
])('a search for "%s" finds only the %s', async (q, name) => {
  const { text } = await send(`${server.origin}/?${new URLSearchParams({ q })}`);
  expect(text.match(/<h2>.*?<\/h2>/g)).toEqual([expect.stringContaining(name)]);
});

test('every view type-checks, and passes the audit with its sample data', async () => {
  const { stdout } = await caribou(ROOT, 'check --render examples/shop/views');
  expect(stdout).toContain('audited 9 views with sample data: no errors');
});

describeInChromium('the shop', (newPage) => {
  async function open(path, options) {
    const page = await newPage(options);
    onTestFinished(() => page.close());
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

  test('keeps a search on Back from a result', async () => {
    const { page, problems } = await open('/');
    await page.getByRole('searchbox').fill('stove gas');
    await expect.poll(() => page.locator('article').count()).toBe(1);
    await page.getByRole('link', { name: 'Ember stove' }).click();
    await page.waitForURL(/ember-stove/);
    await page.goBack();
    expect(await page.getByRole('searchbox').inputValue()).toBe('stove gas');
    expect([await page.locator('article').count(), problems]).toEqual([1, []]);
  });

  async function fillOrder(page, quantity) {
    for (const [name, value] of Object.entries({ ...ORDER, quantity }).slice(0, 5))
      await page.locator(`[name="${name}"]`).fill(value);
    await page.getByLabel('Country').selectOption('Norway');
  }
  const countOrders = async () =>
    (await send(`${server.origin}/account`)).text.split('<tr>').length - 1;

  test.each([
    ['ember-stove', '1', true],
    ['ember-stove', '1', false],
    // These take the last of the stock.
    ['polaris-lamp', '2', true],
    ['tundra-tent', '4', false],
  ])(
    'takes one order from a double click or Back: %s × %s, scripts %s',
    async (slug, quantity, javaScriptEnabled) => {
      const before = await countOrders();
      const { page } = await open(`/checkout/${slug}`, { javaScriptEnabled });
      const order = `${server.origin}/account/orders/${before + 1}`;
      await fillOrder(page, quantity);
      expect(await doubleClick(page, page.getByText('Place the order'))).toBe(2);
      await page.getByText('Thank you').waitFor();
      expect(page.url()).toBe(order);
      await page.goBack();
      await page.getByText('Place the order').click();
      await page.getByText('Thank you').waitFor();
      expect([page.url(), await countOrders()]).toEqual([order, before + 1]);
    },
  );

  test('names the order on Back to its refused form, and takes a changed form as a new one', async () => {
    const number = (await countOrders()) + 1;
    const { page } = await open('/checkout/lichen-tarp');
    await page.getByText('Place the order').click();
    await page.getByRole('alert').waitFor();
    await fillOrder(page, '3');
    await page.getByText('Place the order').click();
    await page.getByText('Thank you').waitFor();
    await page.goBack();
    await page.getByText(`You have placed order ${number}`).waitFor();
    await page.getByText('Total: $267').waitFor();
    expect(await page.locator('.error:visible').count()).toBe(0);
    expect(await page.getByRole('alert').count()).toBe(0);
    await page.getByLabel('Quantity').fill('1');
    await page.getByText('Place the order').click();
    await page.getByRole('heading', { name: `Order ${number + 1}` }).waitFor();
  });

  test.each([true, false])(
    'shows the total first, and keeps a note’s lines: scripts %s',
    async (javaScriptEnabled) => {
      const { page, problems } = await open('/checkout/lichen-tarp', { javaScriptEnabled });
      const note = `${'a\n'.repeat(99)}ab`;
      await page.getByText('Total: $89').waitFor();
      await fillOrder(page, '2');
      await page.getByLabel('Note').fill(note);
      if (!javaScriptEnabled) await page.locator('[name=update]').click();
      await page.getByText('Total: $178').waitFor();
      await page.getByText('Place the order').click();
      await page.getByText('Thank you').waitFor();
      expect([await page.locator('dd').last().innerText(), problems]).toEqual([note, []]);
    },
  );

  test('streams the stock of each warehouse', async () => {
    const { page, problems } = await open('/stock');
    expect([
      await page.locator('tr').count(),
      await page.locator('.note').count(),
      problems,
    ]).toEqual([8, 0, []]);
  });

  test('gives a wrong order back as it was typed, and takes the corrected one', async () => {
    const { page } = await open('/checkout/lichen-tarp');
    const fields = () => page.locator('form').evaluate((form) => [...new FormData(form)]);
    await page.getByLabel('E-mail').fill('nobody');
    await page.getByLabel('Name').fill('A "customer"');
    await page.getByLabel('Street').fill('1 Harbour Road');
    await page.getByLabel('Country').selectOption('Norway');
    await page.getByLabel('Air').check();
    await page.getByLabel('gift').check();
    await page.getByLabel('Note').fill('\n</textarea> & more');
    const typed = await fields();
    await page.getByText('Place the order').click();
    await page.getByRole('alert').waitFor();
    expect(await fields()).toEqual(typed);
    expect(await page.locator('[aria-invalid] + .error').allTextContents()).toEqual([
      'Enter an e-mail address.',
      'Enter a town or city.',
    ]);

    await page.getByLabel('E-mail').fill('customer@example.org');
    await page.getByLabel('Town').fill('Tromsø');
    await page.getByText('Place the order').click();
    await page.locator('main .account').getByText('1 × Lichen tarp, wrapped as a gift').waitFor();
  });

  test('sums up the errors of an order, each a link to its field', async () => {
    const { page } = await open('/checkout/lichen-tarp');
    const focused = () =>
      page.evaluate(() => document.activeElement.name ?? document.activeElement.role);
    expect(await page.getByRole('alert').count()).toBe(0);
    await page.getByLabel('Post').evaluate((radio) => {
      radio.checked = false;
    });
    await page.getByText('Place the order').click();
    await expect.poll(focused).toBe('alert');
    const reached = [];
    for (const link of await page.getByRole('alert').getByRole('link').all()) {
      await link.click();
      reached.push([await link.textContent(), await focused()]);
    }
    expect(reached).toEqual([
      ['Enter an e-mail address.', 'email'],
      ['Enter a name.', 'address[name]'],
      ['Enter a street.', 'address[street]'],
      ['Enter a town or city.', 'address[city]'],
      ['Choose a country.', 'address[country]'],
      ['Choose a delivery.', 'delivery'],
    ]);
    await page.getByText('Place the order').click();
    await expect.poll(focused).toBe('alert');
  });

  test('has a feed that an XML parser reads', async () => {
    const { page } = await open('/');
    const feed = await page.evaluate(async () => {
      const response = await fetch(document.querySelector('[rel=alternate]').href);
      const xml = new DOMParser().parseFromString(await response.text(), 'application/xml');
      const links = [...xml.querySelectorAll('item > link')].map((link) => link.textContent);
      return [response.headers.get('content-type'), links.length, links[0]];
    });
    expect(feed).toEqual([
      'application/xml; charset=utf-8',
      8,
      `${server.origin}/products/tundra-tent`,
    ]);
  });

  test('can be searched and browsed', async () => {
    const { page, problems } = await open('/?q=titanium');
    await page.getByRole('link', { name: 'Tarn kettle' }).click();
    await page.getByText('Marked in millilitres').waitFor();
    expect(await page.title()).toBe('Tarn kettle · Caribou Outfitters');
    expect(problems).toEqual([]);
  });
});

test('none of these pages gave a warning', () => {
  expect(server.printed()).not.toContain('Warning');
});
