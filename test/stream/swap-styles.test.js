// A swap that links a style sheet keeps its fallback until that has come.
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { defer, renderAsync, renderStream } from 'caribou';
import { doctype, javascript } from 'caribou/extended';
import { body, head, html, link, p, title } from 'caribou/html';
import { expect, onTestFinished, test } from 'vitest';
import { describeInChromium, describeTree } from '../support/browser.js';
import { listen } from '../support/http.js';
import { gate, turn } from '../support/streams.js';

const sheet = (more) => link({ rel: 'stylesheet', href: '/slow.css', ...more });
const later = (content) => defer(turn, content, { fallback: () => p('LOADING') });

describeInChromium('a swap with a style sheet', (newPage) => {
  async function open(content, styles = "'nonce-abc'") {
    const status = gate();
    const whole = () => [doctype(), html(() => [head(() => title('t')), body(content)])];
    const server = createServer(async ({ url }, response) => {
      if (url === '/slow.css') {
        response.writeHead(await status, {
          'content-type': 'text/css',
          'cache-control': 'no-store',
        });
        return response.end('p { padding: 7px }');
      }
      response.writeHead(200, {
        'content-type': 'text/html',
        'content-security-policy': `default-src 'none'; script-src 'nonce-abc'; style-src ${styles}; require-trusted-types-for 'script'`,
      });
      if (url === '/') Readable.fromWeb(renderStream(whole, { nonce: 'abc' })).pipe(response);
      else response.end(await renderAsync(whole, { nonce: 'abc' }));
    });
    const { origin, close } = await listen(server);
    const page = await newPage();
    onTestFinished(() => Promise.all([close(), page.close()]));
    // So that a swap gives up on its sheet only when a test says so.
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(60_000);
    await page.goto(origin, { waitUntil: 'domcontentloaded' });
    return { page, origin, answer: status.resolve };
  }
  const texts = (page) => page.locator('p').allTextContents();

  test.each([
    [200, '7px'],
    [404, '0px'],
  ])('waits for the status %i, and so do the swaps after it', async (status, padding) => {
    const { page, origin, answer } = await open(() => {
      later(() => {
        sheet();
        p({ id: 'first' }, 'first');
        javascript('self.padding = getComputedStyle(document.getElementById("first")).padding');
        later(() => p('inner'));
      });
      later(() => p('second'));
    });
    expect(await texts(page)).toEqual(['LOADING', 'LOADING']);
    answer(status);
    await expect.poll(() => texts(page), { timeout: 5000 }).toEqual(['first', 'inner', 'second']);
    // Read as the content was put in place.
    expect(await page.evaluate(() => self.padding)).toBe(padding);
    await expect.poll(() => page.locator('link').count(), { timeout: 5000 }).toBe(1);
    expect(await page.evaluate(() => Object.keys(self).join())).not.toContain('caribou-');
    const swapped = await page.locator('html').evaluate(describeTree);
    await page.goto(`${origin}/whole`);
    expect(swapped).toEqual(await page.locator('html').evaluate(describeTree));
  });

  test('gives up on a sheet that does not answer, which still applies if it comes', async () => {
    const { page, answer } = await open(() => {
      later(() => [sheet(), p({ id: 'first' }, 'first')]);
      later(() => p('second'));
    });
    await page.clock.runFor(4900);
    expect(await texts(page)).toEqual(['LOADING', 'LOADING']);
    await page.clock.runFor(100);
    await expect.poll(() => texts(page), { timeout: 5000 }).toEqual(['first', 'second']);
    answer(200);
    const padding = () => page.locator('#first').evaluate((each) => getComputedStyle(each).padding);
    await expect.poll(padding, { timeout: 5000 }).toBe('7px');
    await expect.poll(() => page.locator('link').count(), { timeout: 5000 }).toBe(1);
  });

  test('does not wait for a sheet that the policy refuses', async () => {
    const { page } = await open(() => later(() => [sheet(), p('shown')]), "'none'");
    await expect.poll(() => texts(page), { timeout: 5000 }).toEqual(['shown']);
  });

  test.each([
    { media: 'print' },
    { disabled: true },
    { type: 'text/less' },
    { href: '' },
    { href: ' ' },
    { href: 'http://[' },
    { rel: 'alternate stylesheet', title: 'Other' },
  ])('does not wait for a link with %j', async (attributes) => {
    const { page } = await open(() => later(() => [sheet(attributes), p('shown')]));
    await expect.poll(() => texts(page), { timeout: 5000 }).toEqual(['shown']);
  });
});
