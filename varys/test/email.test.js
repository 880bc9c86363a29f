import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectionFor } from '../src/fleet/receivers/email.ts';
import { deliver } from '../src/fleet/receivers/index.ts';
import { flags, receiver as webhook } from './support/flags.js';
import { notice } from './support/notices.js';
import { mailServer, smtpError } from './support/services.js';
import { varys } from './support/varys.js';

test('a mail is plain text, and no output reaches its headers', async () => {
  const { receiver, mails } = await mailServer();
  const summary = '<b>x</b>\r\n.\r\nBcc: other@example.com';
  const failing = notice('failing', { summary, host: 'a\r\nCc: other@example.com' });
  expect(await deliver(receiver, failing)).toEqual({ kind: 'accepted' });
  const [{ head, body, to }] = mails;
  expect(to).toEqual(['ops@example.com']);
  expect(head).toMatch(/^Subject: \[Varys\] One on a Cc: other@example.com is failing$/m);
  expect(head).toMatch(/^Content-Type: text\/plain/m);
  expect(head).toContain(`<${failing.id}.`);
  expect(head).not.toMatch(/^B?cc:/im);
  expect(body).toContain('<b>x</b> . Bcc: other@example.com');
});

test.each([
  [451, 'retry'],
  [554, 'refused'],
])('the answer %i to a message means %s', async (code, kind) => {
  const { receiver } = await mailServer({
    onData: (stream, _, done) => stream.resume().on('end', () => done(smtpError(code, 'Not this'))),
  });
  const reason = expect.stringContaining(`${code} Not this`);
  expect(await deliver(receiver, notice('failing'))).toEqual({ kind, reason });
});

test('one unknown recipient is logged, and the others get the mail', async () => {
  const { receiver, mails } = await mailServer({
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith('ops') ? undefined : smtpError(550, 'No such user')),
  });
  const log = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => log.mockRestore());
  const to = ['gone@example.com', 'ops@example.com'];
  expect((await deliver({ ...receiver, to }, notice('failing'))).kind).toBe('accepted');
  expect(mails).toMatchObject([{ to: ['ops@example.com'] }]);
  expect(log.mock.calls.join()).toMatch(/not sent to gone@example.com: .*550 No such user/);
});

test('a refused login does not print the password', async () => {
  const { receiver } = await mailServer({
    allowInsecureAuth: true,
    onAuth: ({ password }, _, done) => done(smtpError(535, `Wrong: ${password}`)),
  });
  const login = { smtp_user: 'varys', smtp_password: 'p@ss/w0rd' };
  expect(await deliver({ ...receiver, ...login }, notice('failing'))).toEqual({
    kind: 'retry',
    reason: expect.stringMatching(/535 Wrong: \(hidden\)$/),
  });
});

test('a login needs TLS beyond loopback', () => {
  const login = { smtp_user: 'varys', smtp_password: 'secret' };
  const needsTls = (smtp) => connectionFor({ smtp, ...login }).requireTLS;
  expect(['smtp://mail.example.com', 'smtp://127.0.0.1.example.com'].every(needsTls)).toBe(true);
  expect(['smtp://localhost', 'smtp://[::1]:25'].some(needsTls)).toBe(false);
});

test('receivers that greet, confirm or answer after 12 s get one copy each', async () => {
  const slowly = (done) => setTimeout(done, 12_000);
  const greeter = await mailServer({ onConnect: (_, done) => slowly(done) });
  let copies = 0;
  const confirmer = await mailServer({
    onData: (stream, _, done) => {
      copies++;
      stream.resume().on('end', () => slowly(done));
    },
  });
  const hook = await webhook(() => sleep(12_000, 200));
  const cwd = flags(['flag'], [greeter.receiver, confirmer.receiver, { webhook: hook.webhook }]);
  for (let count = 0; count < 2; count++) expect((await varys(cwd, 'run')).stderr).toBe('');
  expect([greeter.mails.length, copies, hook.requests.length]).toEqual([1, 1, 1]);
  expect(connectionFor(confirmer.receiver).socketTimeout).toBe(600_000);
});

test.each([
  [280, 'accepted'],
  [301, 'retry'],
])('a greeting after %i s means %s', async (seconds, kind) => {
  const { receiver } = await mailServer({
    async onConnect(_, done) {
      await sleep(50);
      vi.advanceTimersByTime(seconds * 1000);
      done();
    },
  });
  // The server's own pause before it greets is a timer too.
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval'],
    shouldAdvanceTime: true,
    advanceTimeDelta: 10,
  });
  onTestFinished(() => vi.useRealTimers());
  expect((await deliver(receiver, notice('failing'))).kind).toBe(kind);
});
