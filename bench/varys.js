// What Varys costs: starting, serving, idling, and reading a long history.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { alternate, requestsPerSecond, startServer, timed } from './lib/load.js';
import { temporaryProject } from './lib/project.js';
import { formatNumber } from './lib/table.js';
import { addResults, keptHistory, projectWithHistory, VARYS } from './varys/history.js';

// Extra certificates would slow the bare Node that Varys is compared with.
delete process.env.NODE_EXTRA_CA_CERTS;

const TRIVIAL = {
  'checks/trivial.ts': `import { defineCheck } from 'varys';
    export default defineCheck({ name: 'Trivial', info: () => ({ ok: true }) });`,
};
const serve = (cwd) => startServer([VARYS, 'serve', '--port', '0'], { cwd });
const node = (args, cwd, input) => execFileSync(process.execPath, args, { cwd, input });

async function starting() {
  const [plain, withCheck] = [temporaryProject(), temporaryProject(TRIVIAL)];
  const { bare, ...commands } = await alternate(
    {
      bare: timed(() => node(['-e', '0'])),
      'varys diskusage': timed(() => node([VARYS, 'diskusage'], plain)),
      'varys trivial, a check file': timed(() => node([VARYS, 'trivial'], withCheck)),
    },
    21,
  );
  for (const [name, ms] of Object.entries(commands)) {
    console.log(
      `${name}: ${formatNumber(ms)} ms, ${(ms / bare).toFixed(1)} times node -e 0 (${formatNumber(bare)} ms)`,
    );
  }
}

async function idling() {
  for (const [name, files] of [
    ['built-in checks', {}],
    ['a check file', TRIVIAL],
  ]) {
    const server = await serve(temporaryProject(files));
    await (await fetch(`${server.origin}/DiskUsage`)).text();
    await sleep(3000);
    const kibibytes = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)]));
    console.log(`Idle server with ${name}: ${formatNumber((kibibytes * 1024) / 1e6)} MB resident`);
    server.stop();
  }
}

async function serving() {
  const cwd = temporaryProject(TRIVIAL);
  node([VARYS, 'user', 'add', 'bench', '--password-stdin'], cwd, 'secret');
  const servers = [
    await serve(cwd),
    await startServer([join(import.meta.dirname, 'varys/bare-hono.js')]),
  ];
  const headers = [`Authorization: Basic ${btoa('bench:secret')}`];
  // Both are measured once the optimiser has done its work.
  for (const url of [`${servers[0].origin}/Trivial`, servers[1].origin])
    await requestsPerSecond(url, { headers, seconds: 5 });
  const { ours, bare } = await alternate(
    {
      ours: () => requestsPerSecond(`${servers[0].origin}/Trivial`, { headers }),
      bare: () => requestsPerSecond(servers[1].origin, { headers }),
    },
    5,
  );
  console.log(
    `Authenticated and stored: ${formatNumber(ours)} requests a second, ${(ours / bare).toFixed(2)} of a bare Hono route (${formatNumber(bare)})`,
  );
  for (const server of servers) server.stop();
}

const get = (server, path, accept = 'text/html') =>
  timed(async () => {
    const response = await fetch(server.origin + path, { headers: { accept } });
    if (!response.ok) throw new Error(`${path}: ${response.status}`);
    await response.arrayBuffer();
  });

async function reading() {
  const [small, large] = [
    await serve(projectWithHistory(1000)),
    await serve(projectWithHistory(1e6)),
  ];
  const page = '/history?check=Check3';
  const times = await alternate(
    { small: get(small, page, '*/*'), large: get(large, page, '*/*') },
    101,
  );
  console.log(
    `Newest page of one check: ${times.small.toFixed(1)} ms at 1,000 rows, ${times.large.toFixed(1)} ms at 1,000,000`,
  );
  for (const server of [small, large]) server.stop();
}

const PAGES = {
  Overview: '/',
  "One check's 30 days": '/dashboard/check?host=host-7&check=Check3&range=30d',
  "The fleet's newest incidents": '/dashboard/incidents',
  'The same as JSON': '/incidents.json',
};

const COUNTS = (process.env.VARYS_RESULTS ?? '1e6,1e7').split(',').map(Number);

/** The larger store takes 8 GB of disk. VARYS_STORES names a folder that keeps them for another run. */
async function growing() {
  const servers = [];
  for (const cwd of COUNTS.map((count) => keptHistory(count)))
    servers.push({ ...(await serve(cwd)), cwd });
  const measures = Object.entries(PAGES).map(([name, path]) => [
    name,
    (server) => get(server, path),
  ]);
  // The larger store gains as many between two reloads.
  measures.push([
    'Overview, after 120 new results',
    (server) => () => {
      addResults(server.cwd, 120);
      return get(server, '/')();
    },
  ]);
  for (const [name, taskFor] of measures) {
    const tasks = { ...servers.map(taskFor) };
    const [first, later] = [await alternate(tasks, 1), await alternate(tasks, 21)];
    for (const [index, count] of COUNTS.entries()) {
      console.log(
        `${name}, ${formatNumber(count)} results: ${formatNumber(later[index])} ms (the first time, ${formatNumber(first[index])} ms)`,
      );
    }
  }
  for (const [index, { stop, cwd }] of servers.entries()) {
    stop();
    const afterRestart = async () => {
      const server = await serve(cwd);
      return get(server, '/')().finally(server.stop);
    };
    const times = await alternate({ afterRestart }, 5);
    console.log(
      `Overview, the first after a restart, ${formatNumber(COUNTS[index])} results: ${formatNumber(times.afterRestart)} ms`,
    );
  }
}

/** With few incidents to fill a page, every host's whole month is searched for silences. */
async function searching() {
  const stores = [
    ...COUNTS.map((count) => [`Healthy, ${formatNumber(count)} results`, count, 'healthy']),
    ['Cron every hour', 72_000, 'cron'],
    ['Cron every two hours', 36_000, 'cron'],
  ];
  for (const [name, count, shape] of stores) {
    const cwd = keptHistory(count, shape);
    const server = await serve(cwd);
    const page = get(server, '/dashboard/incidents');
    const { page: first } = await alternate({ page }, 1);
    const later = await alternate(
      {
        incidents: page,
        'as JSON': get(server, '/incidents.json'),
        'one check': get(server, '/dashboard/check?host=host-7&check=Check3'),
      },
      21,
    );
    const afterNews = () => {
      addResults(cwd, 120);
      return page();
    };
    Object.assign(later, await alternate({ 'after 120 new results': afterNews }, 21));
    server.stop();
    const restarted = await serve(cwd);
    const again = await alternate({ 'after a restart': get(restarted, '/dashboard/incidents') }, 1);
    restarted.stop();
    const times = Object.entries({ ...later, 'the first time': first, ...again });
    console.log(
      `${name}: ${times.map(([what, ms]) => `${what} ${formatNumber(ms)} ms`).join(', ')}`,
    );
  }
}

/** VARYS_BASELINE names another build's main.js, to compare with. */
async function waiting() {
  const builds = { 'this build': VARYS, baseline: process.env.VARYS_BASELINE };
  const [servers, tasks] = [[], {}];
  for (const [name, main] of Object.entries(builds)) {
    if (!main) continue;
    const server = await startServer([main, 'serve', '--port', '0'], {
      cwd: temporaryProject(TRIVIAL),
    });
    servers.push(server);
    tasks[name] = () =>
      requestsPerSecond(`${server.origin}/Trivial`, { connections: 1, seconds: 1 });
  }
  await alternate(tasks, 4);
  for (const [name, rate] of Object.entries(await alternate(tasks, 15)))
    console.log(`Stored, one request at a time, ${name}: ${formatNumber(rate)} a second`);
  for (const server of servers) server.stop();
}

const PARTS = { starting, idling, serving, waiting, reading, growing, searching };
const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries(PARTS))
  if (!chosen.length || chosen.includes(name)) await part();
