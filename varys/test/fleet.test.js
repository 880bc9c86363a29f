import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { describeWithPostgres } from './support/postgres.js';
import { folderWith, serve, varys, varysJson } from './support/varys.js';

describeWithPostgres('a fleet', (cluster) => {
  const agentFolder = (host, url) => folderWith({ 'varys.yml': `host: ${host}\nstore: ${url}\n` });
  const idsIn = async (url) =>
    (await cluster.query(url, 'select id from varys_results')).map(({ id }) => id).sort();

  test('loses and doubles nothing while PostgreSQL crashes and comes back', async () => {
    const url = await cluster.newDatabase();
    const folders = ['a', 'b', 'c'].map((host) => agentFolder(host, url));
    const agents = await Promise.all(folders.map((cwd) => serve(cwd)));
    const answered = agents.map(() => []);
    let isWriting = true;
    const writing = agents.map(async (agent, index) => {
      for (let count = 0; isWriting && count < 50_000; count++)
        answered[index].push((await agent.post('/Load')).json);
    });
    async function moreFromEach() {
      const before = answered.map((each) => each.length);
      await vi.waitFor(
        () => expect(answered.every((each, index) => each.length > before[index] + 30)).toBe(true),
        20_000,
      );
    }

    await moreFromEach();
    await cluster.crash();
    await moreFromEach();
    expect((await agents[0].get('/metrics')).text).toMatch(
      /varys_store_up 0[\s\S]*varys_check_success\{check="Load"\}/,
    );
    await cluster.start();
    await moreFromEach();
    await cluster.crash();
    await moreFromEach();
    isWriting = false;
    await Promise.all(writing);
    // What waits in its file must outlive an agent.
    await agents[0].stop('SIGKILL');
    await cluster.start();
    await serve(folders[0]);

    const results = answered.flat();
    expect(results.filter(({ stored }) => stored === false)).toEqual([]);
    await vi.waitFor(
      async () => expect(await idsIn(url)).toEqual(results.map(({ id }) => id).sort()),
      { timeout: 30_000, interval: 300 },
    );
    expect(
      (await agents[1].get('/', { headers: { accept: 'text/html' } })).text.match(
        /<h2>[abc]<\/h2>/g,
      ),
    ).toHaveLength(3);
  }, 120_000);

  test('a command keeps its result for later, and delivering it twice stores it once', async () => {
    const url = await cluster.newDatabase();
    const cwd = agentFolder('a', url);
    await cluster.crash();
    const { status, stdout, stderr } = await varys(cwd, 'load --format json');
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/Results wait in \S+checks\.sqlite/),
    ]);
    expect(stderr).not.toContain('hush');
    await cluster.start();
    const [file, copy] = ['checks.sqlite', 'copy'].map((name) => join(cwd, name));
    copyFileSync(file, copy);
    const second = await varysJson(cwd, 'load');
    // As if the agent had died between delivering and noting it.
    copyFileSync(copy, file);
    expect(await varysJson(cwd, 'history')).toEqual([second, JSON.parse(stdout)]);
  });
});
