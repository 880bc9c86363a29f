import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HTTP_FORMATS, mailServer, ROUTING_KEY, service, TOKEN } from './support/services.js';
import { ECHO, folderWith, makeCertificate, varys } from './support/varys.js';

const project = (alerts, more) =>
  folderWith({ 'checks/echo.ts': ECHO, 'varys.yml': JSON.stringify({ alerts, ...more }) });

test('alert test sends a failure and a recovery through each alert', async () => {
  const services = await Promise.all(HTTP_FORMATS.map((format) => service(format)));
  const mail = await mailServer();
  const alerts = [...services, mail, mail].map(({ receiver }) => receiver);
  const { status, stdout, stderr } = await varys(project(alerts), 'alert test');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^alerts.0, slack at 127.0.0.1:\d+: accepted$/m);
  expect(stdout.match(/: accepted$/gm)).toHaveLength(7);
  expect(stdout).toMatch(/: the same receiver as alerts.6\n$/);
  expect(mail.mails).toHaveLength(2);
  for (const { requests, open } of services) {
    expect(JSON.stringify(requests[0].body)).toContain('This is only a test.');
    expect(JSON.stringify(requests[1].body)).toMatch(/has recovered|"resolve"/);
    expect(open.size).toBe(0);
  }
});

test('alert test tells of a refusal, and goes on', async () => {
  const slack = await service('slack', [[404, 'no_service']]);
  const ntfy = await service('ntfy');
  const { status, stdout } = await varys(project([slack.receiver, ntfy.receiver]), 'alert test');
  expect(status).toBe(2);
  expect(stdout).toMatch(/: status 404: no_service\n.*: accepted\n$/);
});

test.each([
  ['a rate limit', [undefined, [429, '', { 'retry-after': '0' }]], 0],
  ['a lost answer', [(_, __, accept) => accept() && [504, '']], 2],
])('alert test closes its incident after %s', async (_, answers, status) => {
  const { receiver, requests, open } = await service('pagerduty', answers);
  expect(await varys(project([receiver]), 'alert test')).toMatchObject({ status });
  expect(requests[0].body.event_action).toBe('trigger');
  expect(open.size).toBe(0);
});

test.each([false, true])('mail logs in over verified TLS (from the start: %s)', async (secure) => {
  const folder = folderWith({});
  const { receiver, mails } = await mailServer({
    ...makeCertificate(folder, 'mail', { host: 'IP:127.0.0.1' }),
    secure,
    onAuth: ({ username, password }, _, done) => done(null, { user: `${username} ${password}` }),
  });
  const cwd = project([{ ...receiver, smtp_user: 'varys', smtp_password: 'p@ss/#1' }]);
  expect((await varys(cwd, 'alert test')).stdout).toContain('self-signed certificate');
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: join(folder, 'mail.pem') };
  expect(await varys(cwd, 'alert test', { env })).toMatchObject({ status: 0 });
  expect(mails).toMatchObject(Array(2).fill({ secure: true, user: 'varys p@ss/#1' }));
});

test('a run logs a refusal and sends later, with no token printed or stored', async () => {
  const echo = ({ url }, text) => [403, `denied ${url} ${text.slice(0, 50)}`];
  const services = [await service('slack', [echo]), await service('pagerduty', [echo])];
  const cwd = project(
    services.map(({ receiver }) => receiver),
    { instances: { web: { check: 'Echo', input: { verdict: 'fail' } } } },
  );
  const { stdout, stderr } = await varys(cwd, 'run');
  expect(stderr.match(/status 403: denied/g)).toHaveLength(2);
  const stored = readdirSync(cwd)
    .filter((name) => name.startsWith('checks.sqlite'))
    .map((name) => readFileSync(join(cwd, name), 'latin1'));
  expect(stored.join()).toContain('is failing');
  for (const secret of [TOKEN, ROUTING_KEY])
    expect([stdout, stderr, ...stored].join().includes(secret)).toBe(false);
  await varys(cwd, 'run');
  expect(services.map(({ requests }) => requests.length)).toEqual([1, 1]);
});

const webhook = `http://127.0.0.1/${TOKEN}`;
const mail = { smtp: 'smtp://127.0.0.1', from: 'varys@example.com', to: 'ops@example.com' };
test.each([
  [{ webhook, format: 'irc' }, 'format: expected one of json, slack'],
  [{ format: 'slack' }, 'webhook: expected an http or https URL'],
  [{ webhook, format: 'pagerduty' }, 'routing_key: required for pagerduty'],
  [{ webhook, format: 'pagerduty', routing_key: TOKEN }, 'routing_key: expected the 32'],
  [{ webhook, routing_key: ROUTING_KEY }, 'routing_key: the json format has no such key'],
  [{ webhook: 'http://127.0.0.1/', format: 'ntfy' }, "webhook: expected the topic's URL"],
  [{ ...mail, webhook }, 'webhook: the email format has no such key'],
  [{ ...mail, from: undefined }, 'from: required for email'],
  [{ ...mail, to: 'a@example.com, b@example.com' }, 'to.0: expected one address'],
  [{ ...mail, smtp: `smtp://varys:${TOKEN}@127.0.0.1` }, 'smtp: put the login in smtp_user'],
  [{ ...mail, smtp_user: 'varys' }, 'smtp_password: required for email'],
])('the alert %j is refused', async (alert, message) => {
  const { status, stderr } = await varys(project([alert]), 'commands');
  expect(status).toBe(3);
  expect(stderr).toContain(`alerts.0.${message}`);
  expect(stderr).not.toContain(TOKEN);
});
