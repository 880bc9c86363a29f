import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../test/support/http.js';
import { describeWith, findProgram } from '../../test/support/tools.js';
import { deliver } from '../src/fleet/receivers/index.ts';
import { notice } from './support/notices.js';
import { folderWith, varys } from './support/varys.js';

const program = findProgram(['prometheus-alertmanager', 'alertmanager']);

async function alertmanager() {
  const cwd = folderWith({ 'am.yml': 'route: { receiver: none }\nreceivers: [{ name: none }]' });
  const address = `127.0.0.1:${await freePort()}`;
  const flags = `--config.file=am.yml --storage.path=data --web.listen-address=${address} --cluster.listen-address=`;
  const child = spawn(program, flags.split(' '), { cwd, stdio: 'ignore' });
  const exited = once(child, 'exit');
  onTestFinished(() => child.kill('SIGKILL') && exited);
  const webhook = `http://${address}`;
  const active = async () => (await fetch(`${webhook}/api/v2/alerts`)).json();
  await vi.waitFor(active, 20_000);
  return { receiver: { format: 'alertmanager', webhook, headers: {} }, active };
}

describeWith(program, 'Alertmanager', "Prometheus's Alertmanager", () => {
  test('holds one alert for each host, check and level, until it ends', async () => {
    const { receiver, active } = await alertmanager();
    const after = async (...args) => {
      expect(await deliver(receiver, notice(...args))).toEqual({ kind: 'accepted' });
      return (await active()).map(({ labels }) => `${labels.alertname} ${labels.severity}`).sort();
    };
    expect(await after('warning')).toEqual(['One warning']);
    expect(await after('failing', {}, { was: 'warning' })).toEqual(['One critical']);
    const [{ startsAt }] = await active();
    const summary = '{{ .x }} \ud83d "worse"';
    expect(await after('failing', { summary }, { repeat: true })).toEqual(['One critical']);
    expect(await active()).toMatchObject([
      { startsAt, annotations: { description: '{{ .x }} \ufffd "worse"' } },
    ]);
    expect(await after('failing', {}, { silent: true })).toEqual([
      'One critical',
      'Silent host critical',
    ]);
    expect(await after('recovered', {}, { silent: true })).toEqual(['One critical']);
    expect(await after('warning', {}, { was: 'failing' })).toEqual(['One warning']);
    expect(await after('recovered', {}, { was: 'warning' })).toEqual([]);
  });

  test('an alert outlasts the wait for its next run, and ends though the clock went back', async () => {
    const { receiver, active } = await alertmanager();
    const full = { ...receiver, webhook: `${receiver.webhook}/api/v2/alerts` };
    await deliver(full, notice('failing', { timestamp: '2020-01-01T00:00:00.000Z' }));
    expect(Date.parse((await active())[0].endsAt) - Date.now()).toBeGreaterThan(3_600_000);
    const tomorrow = new Date(Date.now() + 86_400_000).toISOString();
    await deliver(full, notice('failing', { stale_at: tomorrow }));
    expect(await active()).toMatchObject([{ endsAt: tomorrow }]);
    await deliver(full, notice('recovered', { timestamp: tomorrow }));
    expect(await active()).toEqual([]);
  });

  test("a recovery ends an alert though this clock is ahead of Alertmanager's", async () => {
    const { receiver, active } = await alertmanager();
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 30_000 });
    onTestFinished(() => vi.useRealTimers());
    await deliver(receiver, notice('failing'));
    expect(await active()).toHaveLength(1);
    await deliver(receiver, notice('recovered'));
    expect(await active()).toEqual([]);
    await deliver(receiver, notice('failing'));
    expect(await active()).toHaveLength(1);
  });

  test('varys alert test leaves nothing open', async () => {
    const { receiver, active } = await alertmanager();
    const cwd = folderWith({ 'varys.yml': JSON.stringify({ alerts: [receiver] }) });
    expect(await varys(cwd, 'alert test')).toMatchObject({ status: 0, stderr: '' });
    const metrics = await (await fetch(`${receiver.webhook}/metrics`)).text();
    expect(metrics).toContain('alertmanager_alerts_received_total{status="firing",version="v2"} 1');
    expect(await active()).toEqual([]);
  });
});
