// Streams a page whose three sections wait for data, and times its first and last byte.
import { ok } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { render, renderAsync } from 'caribou';
import { build } from 'esbuild';
import { seededRandom } from './data/random.js';
import { catalogue } from './data/records.js';
import { cards } from './engines/caribou/pages.js';
import { alternate, median, timed } from './lib/load.js';
import { formatNumber, formatTable } from './lib/table.js';

const JSX_SOURCES = { caribou: undefined, react: 'react', preact: 'preact', hono: 'hono/jsx' };
const random = seededRandom(1);
const sections = [1, 2, 3].map(() => catalogue(random, 100));

async function load(name) {
  const outfile = join(import.meta.dirname, 'build', `stream-${name}.js`);
  await build({
    entryPoints: [join(import.meta.dirname, 'streams', `${name}.js`)],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    jsx: 'automatic',
    jsxImportSource: JSX_SOURCES[name],
    tsconfigRaw: {},
  });
  return (await import(pathToFileURL(outfile))).default;
}

/** The data comes two turns later, by when every engine has sent its fallbacks. */
async function once(stream, keep) {
  const start = performance.now();
  let firstByte;
  for await (const chunk of stream(sections.map((data) => nextTurn().then(() => nextTurn(data))))) {
    if (chunk.length) firstByte ??= performance.now() - start;
    keep?.push(chunk);
  }
  return { firstByte, total: performance.now() - start };
}

const engines = [];
for (const name of Object.keys(JSX_SOURCES)) {
  const [stream, chunks] = [await load(name), []];
  await once(stream, chunks);
  const page = Buffer.concat(chunks).toString();
  ok(
    page.match(/<article/g).length === 300 && page.includes('Loading'),
    `${name} gave another page`,
  );
  engines.push({ name, stream, samples: [] });
}

for (let round = -5; round < 30; round++) {
  for (const { stream, samples } of engines) {
    for (let count = 0; count < 20; count++) {
      const sample = await once(stream);
      if (round >= 0) samples.push(sample);
    }
  }
}

const rows = engines.map(({ name, samples }) => [
  name,
  formatNumber(median(samples.map(({ firstByte }) => firstByte)) * 1000),
  formatNumber((1000 * samples.length) / samples.reduce((sum, { total }) => sum + total, 0)),
]);
console.log(formatTable([['engine', 'first byte, µs', 'pages a second'], ...rows]));

const page = () => cards(sections[0]);
const plain = await alternate(
  { sync: timed(() => render(page)), async: timed(() => renderAsync(page)) },
  2001,
);
console.log(
  `\nWith no wait, renderAsync takes ${(plain.async / plain.sync).toFixed(2)} times as long as render`,
);
for (const script of ['million-rows.js', 'many-waits.js']) {
  execFileSync(process.execPath, [join(import.meta.dirname, 'streams', script)], {
    stdio: 'inherit',
  });
}
