import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { freePort } from '../../../test/support/http.js';
import { output } from '../../../test/support/process.js';
import { describeWith, findProgram } from '../../../test/support/tools.js';

const DEBIAN = '/usr/lib/postgresql';
const initdb = findProgram(
  'initdb',
  existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [],
);

/** A suite with a PostgreSQL cluster of its own, which it may stop and start. */
export function describeWithPostgres(title, suite) {
  describeWith(initdb, "PostgreSQL's server programs (initdb, pg_ctl)", title, () => {
    let folder;
    let port;
    let count = 0;
    // PostgreSQL refuses to run as root.
    const asOwner = process.getuid() === 0 ? ['runuser', '-u', 'postgres', '--'] : ['env'];
    const tool = (name, ...args) =>
      output(
        asOwner[0],
        [...asOwner.slice(1), join(dirname(initdb), name), '-D', join(folder, 'data'), ...args],
        { cwd: folder },
      );
    const urlOf = (database) => `postgres://varys:hush@127.0.0.1:${port}/${database}`;
    const cluster = {
      start: () =>
        tool('pg_ctl', 'start', '-w', '-l', 'log', '-o', `-p ${port} -k ${folder} -h 127.0.0.1`),
      crash: () => tool('pg_ctl', 'stop', '-m', 'immediate'),
      async query(url, text) {
        const client = new pg.Client(url);
        await client.connect();
        return client
          .query(text)
          .then(({ rows }) => rows)
          .finally(() => client.end());
      },
      async newDatabase(options = '') {
        const name = `history${count++}`;
        await cluster.query(urlOf('postgres'), `create database ${name} ${options}`);
        return urlOf(name);
      },
    };
    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), 'varys-postgres-'));
      if (process.getuid() === 0) execFileSync('chown', ['postgres', folder]);
      port = await freePort();
      await tool(
        'initdb',
        '--no-sync',
        '--auth=trust',
        '--username=varys',
        '--encoding=UTF8',
        '--no-locale',
      );
      await cluster.start();
    });
    afterAll(async () => {
      await cluster.crash().catch(() => {});
      rmSync(folder, { recursive: true, force: true });
    });
    suite(cluster);
  });
}
