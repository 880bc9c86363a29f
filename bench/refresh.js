// The time from saving a file of the starter to the changed page in Chromium, and the server's memory over many edits.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { freePort } from '../test/support/http.js';

const EDITS = 20;
const MANY_EDITS = 500;
const main = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), 'caribou-bench-'));
execFileSync(process.execPath, [main, 'new', cwd]);
execFileSync('npm', ['install', '--prefer-offline', '--silent'], { cwd });

const app = join(cwd, 'src/app.ts');
const memoryRoute = "app.get('/memory', (_req, res) => (gc(), res.json(process.memoryUsage())));\n";
writeFileSync(app, readFileSync(app, 'utf8').replace('// Add routes', `${memoryRoute}$&`));

const env = { ...process.env, NODE_OPTIONS: '--expose-gc', PORT: await freePort() };
const server = spawn('npm', ['run', 'dev'], { cwd, env, detached: true });
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM_PATH ?? '/usr/bin/chromium',
});
try {
  const origin = await new Promise((resolve) =>
    server.stdout.on('data', (text) => /http:\S+/.test(text) && resolve(/http:\S+/.exec(text)[0])),
  );
  const page = await browser.newPage();
  await page.goto(origin);

  // Run in the page at each frame, so that the way back to this process does not count.
  const whenShown = (mark) =>
    (
      document.body?.textContent + (document.body && getComputedStyle(document.body).maxWidth)
    ).includes(mark) && Date.now();

  for (const [what, name, from, to] of [
    ['A view', 'views/home/inner.bou', 'is running', (mark) => mark],
    ['A component', 'src/components/index.ts', 'h2(heading)', (mark) => `h2('${mark}')`],
    ['A route', 'src/app.ts', "view('home')", (mark) => `view('home', { siteName: '${mark}' })`],
    [
      "A component's styles",
      'src/components/card.module.css',
      '.card {',
      (mark) => `body { max-width: ${mark} !important }\n.card {`,
    ],
    ['The style sheet', 'client/style.css', '46rem', (mark) => mark],
  ]) {
    const file = join(cwd, name);
    const text = readFileSync(file, 'utf8');
    const times = [];
    for (let edit = 0; edit < EDITS; edit++) {
      await page.waitForLoadState('networkidle');
      await sleep(200 + 7 * edit);
      const mark = `${name.length}${edit + 10}px`;
      const saved = Date.now();
      writeFileSync(file, text.replace(from, to(mark)));
      times.push((await (await page.waitForFunction(whenShown, mark)).jsonValue()) - saved);
    }
    times.sort((a, b) => a - b);
    console.log(`${what}: median ${times[EDITS / 2]} ms, slowest ${times.at(-1)} ms`);
    writeFileSync(file, text);
  }

  await page.close();
  const component = join(cwd, 'src/components/index.ts');
  const text = readFileSync(component, 'utf8');
  for (let edit = 1; edit <= MANY_EDITS; edit++) {
    writeFileSync(component, text.replace('h2(heading)', `h2('edit ${edit}')`));
    const html = await (await fetch(origin)).text();
    if (!html.includes(`edit ${edit}<`)) throw new Error(`Edit ${edit} is not shown.`);
    if (edit % 100) continue;
    const { heapUsed, rss } = await (await fetch(`${origin}/memory`)).json();
    const [heap, resident] = [heapUsed, rss].map((bytes) => (bytes / 1e6).toFixed(1));
    console.log(`After ${edit} edits: heap ${heap} MB, resident ${resident} MB`);
  }
} finally {
  await browser.close();
  process.kill(-server.pid);
  rmSync(cwd, { recursive: true, force: true, maxRetries: 5 });
}
