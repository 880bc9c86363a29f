// Requests a second for one view over loopback, with each framework's default settings.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { alternate, requestsPerSecond, startServer } from './lib/load.js';
import { formatNumber, formatTable } from './lib/table.js';

const ENGINES = ['caribou-compiled', 'caribou', 'ghtml', 'eta', 'pug'];

const { workload, quick } = parseArgs({
  options: { workload: { type: 'string', default: 'view-large' }, quick: { type: 'boolean' } },
}).values;
const rows = [[workload, ...ENGINES]];

for (const framework of ['fastify', 'express']) {
  const args = [join(import.meta.dirname, 'sockets/server.js'), framework, workload, ...ENGINES];
  const server = await startServer(args, { env: { ...process.env, NODE_ENV: 'production' } });
  const tasks = ENGINES.map((name) => [
    name,
    () => requestsPerSecond(`${server.origin}/${name}`, { seconds: 1 }),
  ]);
  const rates = await alternate(Object.fromEntries(tasks), quick ? 1 : 5);
  rows.push([framework, ...Object.values(rates).map((rate) => formatNumber(rate))]);
  server.stop();
}
console.log(formatTable(rows));
