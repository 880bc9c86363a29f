// How the time and memory of `caribou export` grow with the site.
import { strictEqual } from 'node:assert';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT, temporaryProject } from './lib/project.js';
import { formatNumber, formatTable } from './lib/table.js';

const SIZES = process.argv[2] ? process.argv.slice(2).map(Number) : [1000, 10_000];
const TEXT = `<p>${'A sentence that is about as long as most. '.repeat(10)}</p>`;
const USAGE = `process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())));`;

/** About 10 kB, with 20 links to fragments of other pages. */
function pageAt(number, count) {
  const sections = Array.from({ length: 20 }, (_, n) => {
    const href = `/pages/${(number * 20 + n + 1) % count}#part-${number % 20}`;
    return `<h2 id="part-${n}"><a href="${href}">Part ${n}</a></h2>${TEXT}`;
  });
  return `<!doctype html><title>Page ${number}</title><script nonce="${crypto.randomUUID()}">start()</script>${sections.join('')}`;
}

async function measure(count) {
  const server = createServer(({ url }, response) => {
    const number = url === '/' ? 0 : /^\/pages\/(\d+)$/.exec(url)?.[1];
    if (number === undefined) response.writeHead(404).end();
    else response.setHeader('content-type', 'text/html').end(pageAt(Number(number), count - 1));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const args = [
    '--import=./usage.js',
    join(ROOT, 'dist/cli/main.js'),
    'export',
    origin,
    '-o',
    'out',
  ];
  const cwd = temporaryProject({ 'usage.js': USAGE });
  const start = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd });
  const seconds = (performance.now() - start) / 1000;
  server.close();

  const [summary, usage] = stdout.split('\n');
  strictEqual(summary, `Exported ${count} pages and 0 other files to out.`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(usage);
  return [
    formatNumber(count),
    formatNumber(seconds, 1),
    formatNumber((userCPUTime + systemCPUTime) / 1000 / count, 1),
    formatNumber(maxRSS / 1024),
  ];
}

const rows = [['pages', 'seconds', 'CPU, ms a page', 'peak RSS, MiB']];
for (const count of SIZES) rows.push(await measure(count));
console.log(`Node ${process.version}\n\n${formatTable(rows)}`);
