// Streams a million rows to a reader that pauses after each chunk, in a process of its own.
import { setTimeout as sleep } from 'node:timers/promises';
import { each, renderStream } from 'caribou';
import { table, td, tr } from 'caribou/html';

async function* rows() {
  for (let id = 0; id < 1e6; id++) yield { id, name: `Customer ${id} & family` };
}

const page = () => table(() => each(rows(), (row) => tr(() => [td(row.id), td(row.name)])));
const idle = process.memoryUsage.rss();
let [size, peak] = [0, 0];
for await (const chunk of renderStream(page)) {
  size += chunk.length;
  peak = Math.max(peak, process.memoryUsage.rss());
  await sleep(2);
}
const megabytes = (bytes) => Math.round(bytes / 1e6);
console.log(
  `A million rows (${megabytes(size)} MB) to a slow reader: ${megabytes(peak - idle)} MB above idle`,
);
