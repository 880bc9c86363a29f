// Forms that are sent twice, or from elsewhere.
import { setTimeout as sleep } from 'node:timers/promises';

/** Clicks a form's button twice, 120 ms apart, under 100 ms of latency. Gives the number of POSTs. */
export async function doubleClick(page, button) {
  const session = await page.context().newCDPSession(page);
  const network = { offline: false, latency: 100, downloadThroughput: -1, uploadThroughput: -1 };
  await session.send('Network.enable');
  await session.send('Network.emulateNetworkConditions', network);
  let posts = 0;
  page.on('request', (request) => request.method() === 'POST' && posts++);
  await button.hover();
  const { x, y, width, height } = await button.boundingBox();
  const at = { x: x + width / 2, y: y + height / 2, button: 'left', clickCount: 1 };
  // Neither click waits for the browser, as a hand would not.
  const click = () =>
    ['mousePressed', 'mouseReleased'].map((type) =>
      session.send('Input.dispatchMouseEvent', { type, ...at }),
    );
  const loaded = page.waitForEvent('load');
  // On a busy machine the second click is late, so no answer may arrive before it.
  await session.send('Fetch.enable', {
    patterns: [{ resourceType: 'Document', requestStage: 'Response' }],
  });
  // There the browser may also be late, and would make one POST of two clicks that it takes together.
  const posted = () => page.waitForRequest((request) => request.method() === 'POST');
  const first = click();
  await Promise.all([posted(), sleep(120)]);
  await Promise.all([posted(), ...first, ...click()]);
  await session.send('Fetch.disable');
  await loaded;
  return posts;
}

/** The headers of a browser's POST from a page that is not the site's own. */
export const FROM_ELSEWHERE = [
  { 'sec-fetch-site': 'cross-site' },
  { 'sec-fetch-site': 'same-site', origin: 'http://127.0.0.1:1' },
  { origin: 'https://other.example' },
  { origin: 'http://127.0.0.1:1' },
  { origin: 'null' },
];
