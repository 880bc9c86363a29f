import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { onTestFinished, vi } from 'vitest';
import { listen } from '../../../test/support/http.js';
import { addSilence, liftSilences } from '../../src/cli/silence.ts';
import { Agent } from '../../src/fleet/agent.ts';
import { dashboard } from '../../src/server/dashboard.ts';
import { metrics } from '../../src/server/metrics.ts';
import { RemoteRuns } from '../../src/server/remote-runs.ts';
import { openWorkspace } from '../../src/workspace.ts';
import { folderWith, writeFiles } from './varys.js';

async function unprinted(work) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await work().finally(() => log.mockRestore());
}

/** A service to test, a receiver of alerts, a clock to set, and a way to start agents. */
export async function newWorld(store = 'checks.sqlite') {
  const world = { isUp: true, heard: [], answer: () => 200, cwd: folderWith() };
  const { origin, close } = await listen(
    createServer(async (request, response) => {
      let status = world.isUp ? 200 : 500;
      if (request.method === 'POST') {
        const notice = { ...(await json(request)), path: request.url };
        status = world.answer(notice);
        if (status === 200) world.heard.push(notice);
      }
      response.writeHead(status, status === 429 ? { 'retry-after': '600' } : {}).end();
    }),
  );
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => {
    vi.useRealTimers();
    return close();
  });
  async function start({
    names = ['web'],
    alerts = [{}],
    schedule = '5m',
    file = 'varys.yml',
    isServer = true,
    ...more
  } = {}) {
    const instance = { check: 'Http', input: { url: origin }, schedule };
    const config = {
      host: 'a',
      store,
      ...(store.includes('://') && { spool: 'checks.sqlite' }),
      instances: Object.fromEntries(names.map((name) => [name, { ...instance, tags: [name] }])),
      alerts: alerts.map(({ path = '/hook', ...alert }) => ({ webhook: origin + path, ...alert })),
      ...more,
    };
    writeFiles(world.cwd, { [file]: JSON.stringify(config) });
    const workspace = await openWorkspace({ config: join(world.cwd, file) });
    const agent = new Agent(workspace);
    await agent.start({ isServer });
    await agent.alerts.flush();
    const pages = dashboard(workspace, new RemoteRuns(workspace.targets, workspace.runner));
    const stop = () => agent.stop().then(() => workspace.store.close());
    onTestFinished(stop);
    return {
      ...workspace,
      stop,
      agent,
      /** `isUp` may also be 'warning'. */
      async run(isUp, name = 'web') {
        world.isUp = isUp;
        const warning = isUp === 'warning' && {
          check: workspace.targets.find('Memory').check,
          fixed: { warn_percent: 0, test_percent: 100 },
        };
        const result = await agent.test({ ...workspace.targets.find(name), ...warning });
        await agent.alerts.flush();
        return result;
      },
      /** What a server does between runs. */
      async tick() {
        await agent.lookForSilentHosts();
        await agent.reviewAll();
        await agent.alerts.flush();
      },
      silence: (duration, names, flags = {}) =>
        unprinted(() => addSilence(workspace, duration, names, flags)),
      lift: (flags) => unprinted(() => liftSilences(workspace, [], { all: true, ...flags })),
      page: async (path = '/dashboard') => (await pages.request(path)).text(),
      metrics: () => metrics(workspace, agent.alerts),
    };
  }
  return Object.assign(world, {
    origin,
    start,
    step: (ms) => vi.setSystemTime(Date.now() + ms),
    events: () => world.heard.map(({ event, path }) => `${event} ${path}`),
  });
}
