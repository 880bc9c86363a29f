// Times pages of many waits that resolve one at a time. Ten times the waits should cost ten times as much.
import { ok } from 'node:assert';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { cached, defer, each, myTag, renderStream, trusted } from 'caribou';
import { div, p } from 'caribou/html';
import { formatNumber, formatTable } from '../lib/table.js';

const groomed = myTag({ groom: () => {} });
const row = () => p('row');
const swap = (data) => defer(data, row, { fallback: () => p('wait') });
const ROWS = {
  defer: (data) => defer(data, row),
  cached: (data) => cached('row', () => defer(data, row), { store: new Map() }),
  groomed: (data) => groomed(() => defer(data, row)),
  'groomed list': (data) => groomed(() => each(() => data.then(() => [1]), row)),
  swap,
  'swap in a swap': (data) => defer(nextTurn(), () => div(() => swap(data)), { fallback: 'wait' }),
  'swap after stray tags': (data) => [trusted('<i></u>'), () => swap(data)],
};

async function time(print, count) {
  const resolvers = [];
  const waits = Array.from({ length: count }, () => new Promise((go) => resolvers.push(go)));
  const start = process.cpuUsage();
  const stream = renderStream(() => div(waits.map((wait) => () => print(wait))));
  const page = new Response(stream).text();
  for (const resolve of resolvers) await nextTurn().then(resolve);
  ok((await page).split('<p>row</p>').length === count + 1, 'a row is missing');
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

async function best(print, count) {
  return Math.min(await time(print, count), await time(print, count), await time(print, count));
}

const rows = [];
for (const [name, print] of Object.entries(ROWS)) {
  const [most, many, few] = [
    await time(print, 50_000),
    await best(print, 5000),
    await best(print, 500),
  ];
  rows.push([name, ...[few, many, most].map((value) => formatNumber(value, 1))]);
}
console.log(`\n${formatTable([['each row', '500, CPU ms', '5,000', '50,000'], ...rows])}`);
