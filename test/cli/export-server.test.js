// An export that is given a server's file, and so starts and stops the site itself.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/files.js';
import { caribou, MAIN } from './caribou.js';
import { filesIn } from './export-site.js';

/** It is slow to start, and ignores the signals that it can. */
const projectThat = (answers) =>
  folderWith({
    'server.mjs': `import { createServer } from 'node:http';
      const { PORT, HOST, NODE_ENV } = process.env;
      for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
      const server = createServer((req, res) => {
        res.setHeader('content-type', 'text/html');
        if (req.url !== '/') return res.writeHead(404).end();
        ${answers};
      });
      setTimeout(() => server.listen(PORT, HOST, () => console.log('Started')), 200);`,
  });

function expectStopped(printed) {
  const [, origin] = /Reading (.*)/.exec(printed);
  const refused = { cause: { code: 'ECONNREFUSED' } };
  return vi.waitFor(() => expect(fetch(`${origin}/other`)).rejects.toMatchObject(refused), 10_000);
}

test('it runs on loopback and in production, and is stopped', async () => {
  const project = projectThat("res.end(server.address().address + ' ' + NODE_ENV)");
  const { stdout, stderr } = await caribou(project, 'export server.mjs -o out');
  expect(stdout, stderr).toBe('Exported 2 pages and 0 other files to out.\n');
  expect(stderr).toContain('Started');
  expect(filesIn(project)['out/index.html']).toBe('127.0.0.1 production');
  await expectStopped(stderr);
});

test('it is stopped when the export fails', async () => {
  const project = projectThat("res.end('<a href=/gone>')");
  const { status, stderr } = await caribou(project, 'export server.mjs -o out');
  expect([status, stderr]).toEqual([1, expect.stringContaining('/gone (from /) answers 404')]);
  await expectStopped(stderr);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('it is stopped by %s', async (signal) => {
  const cwd = projectThat("console.log('Asked')");
  const child = spawn(process.execPath, [MAIN, 'export', 'server.mjs', '-o', 'out'], { cwd });
  let printed = '';
  child.stderr.on('data', (text) => {
    printed += text;
    if (String(text).includes('Asked')) child.kill(signal);
  });
  expect(await once(child, 'close')).toEqual([null, signal]);
  await expectStopped(printed);
  expect(readdirSync(cwd)).toEqual(['server.mjs']);
});

test('one that is missing, or ends at once, is named', async () => {
  const project = folderWith({ 'broken.js': "throw new Error('No database')" });
  for (const [file, message] of [
    [join('dist', 'server.js'), /There is no server at dist.server\.js/],
    ['broken.js', /No database.*broken\.js ended before it listened/s],
  ]) {
    const { status, stderr } = await caribou(project, `export ${file} -o out`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  }
  expect(readdirSync(project)).toEqual(['broken.js']);
});
