// Http and Certificate with real mutual TLS.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import http from '../src/checks/builtin/http.ts';
import { describeCheck } from '../src/checks/describe.ts';
import { portOf, tested } from './support/builtin.js';
import { makeCertificate, varysJson } from './support/varys.js';

const folder = mkdtempSync(join(tmpdir(), 'varys-mtls-'));
const files = (cert, key, key_passphrase) => ({
  ca_file: join(folder, 'root.pem'),
  cert_file: cert && join(folder, cert),
  key_file: key && join(folder, key),
  key_passphrase,
});
const mine = files('chain.pem', 'client.key');
let options;

beforeAll(() => {
  const { cert: ca } = makeCertificate(folder, 'root');
  options = {
    ...makeCertificate(folder, 'server', { issuer: 'root', host: 'IP:127.0.0.1' }),
    ca,
    requestCert: true,
  };
  const middle = makeCertificate(folder, 'middle', { issuer: 'root' });
  const { cert, key } = makeCertificate(folder, 'client', { issuer: 'middle' });
  makeCertificate(folder, 'stranger');
  writeFileSync(join(folder, 'chain.pem'), cert + middle.cert);
  writeFileSync(join(folder, 'both.pem'), key + cert + middle.cert);
  for (const line of ['pkey -out locked.key', 'ec -out old.key'])
    execFileSync('openssl', `${line} -in client.key -aes256 -passout pass:sesame`.split(' '), {
      cwd: folder,
      stdio: 'pipe',
    });
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Greets the client by name, and redirects `/?to=URL`. */
const greeter = (more) =>
  createServer({ ...options, ...more }, ({ url, socket }, out) => {
    const location = url.split('?to=')[1];
    if (location) out.writeHead(302, { location }).end();
    else out.end(`hello ${socket.getPeerCertificate().subject?.CN ?? 'nobody'}`);
  });
const at = async (server) => `https://127.0.0.1:${await portOf(server)}`;
const contains = 'hello client';

test.each([
  ['a key file', mine],
  ['one file for both', files('both.pem')],
  ['an encrypted key', files('chain.pem', 'locked.key', 'sesame')],
  ['an encrypted key of the older kind', files('chain.pem', 'old.key', 'sesame')],
])('passes with %s, across a redirect within the origin', async (_, input) => {
  const result = await tested('Http', {
    url: `${await at(greeter())}/?to=/in`,
    contains,
    ...input,
  });
  expect(result.status, result.error ?? result.summary).toBe('passed');
});

test.each([
  ['no certificate', files(), /^TLS failed: .*certificate required$/],
  [
    'one that the server does not trust',
    files('stranger.pem', 'stranger.key'),
    /hang up|ECONNRESET|TLS failed/,
  ],
])('fails with %s', async (_, input, summary) => {
  expect(await tested('Http', { url: await at(greeter()), ...input })).toMatchObject({
    status: 'failed',
    summary: expect.stringMatching(summary),
  });
});

test('offers it to no other origin, even one in forward_to', async () => {
  const [home, other] = [await at(greeter()), await at(greeter({ rejectUnauthorized: false }))];
  const input = { url: `${home}/?to=${other}`, forward_to: [other], ...mine };
  expect((await tested('Http', { ...input, contains: 'hello nobody' })).status).toBe('passed');
  expect((await tested('Http', { ...input, contains })).summary).toContain(
    `the client certificate is offered only to ${home}`,
  );
});

test('offers it through a proxy, and not to the proxy', async () => {
  const offered = [];
  const proxy = greeter({ rejectUnauthorized: false }).on('connect', ({ url }, socket) => {
    offered.push(socket.getPeerCertificate());
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(connect(url.split(':')[1], '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  const input = { url: await at(greeter()), proxy: await at(proxy), contains, ...mine };
  expect([(await tested('Http', input)).status, offered]).toEqual(['passed', [{}]]);
});

test.each([
  [['none.pem', 'client.key'], /^cert_file: cannot read it: ENOENT.*none.pem/],
  [['chain.pem', 'none.key'], /^key_file: cannot read it: ENOENT.*none.key/],
  [['client.key', 'chain.pem'], /^cert_file: .*client.key holds no PEM certificate/],
  [['chain.pem'], /^key_file: .*chain.pem holds no PEM private key/],
  [['chain.pem', 'server.key'], /^key_file: .*server.key is not the key of/],
  [['chain.pem', 'locked.key'], /^key_passphrase: required, since .*locked.key is encrypted/],
  [['chain.pem', 'old.key'], /^key_passphrase: required/],
  [['chain.pem', 'locked.key', 'wrong'], /^key_passphrase: it does not unlock/],
])('%j is an error', async (names, error) => {
  expect((await tested('Http', { url: await at(greeter()), ...files(...names) })).error).toMatch(
    error,
  );
});

test('refuses a key with no certificate, and a certificate with no TLS', async () => {
  const url = await at(greeter());
  for (const input of [
    { url, key_file: mine.key_file },
    { url: url.replace('https', 'http'), ...mine },
  ])
    expect((await tested('Http', input)).problems).toMatchObject([{ field: 'cert_file' }]);
});

test('no caller may choose the files, and no result shows the passphrase', async () => {
  const open = describeCheck(http).fields.filter(({ isRestricted }) => !isRestricted);
  expect(open.map(({ name }) => name)).toEqual(['status', 'timeout_ms', 'warn_ms']);
  const result = await varysJson(
    folder,
    `http --url ${await at(greeter())} --ca-file root.pem --cert-file chain.pem --key-file locked.key --key-passphrase sesame --run-test`,
  );
  expect(result.status).toBe('passed');
  expect(JSON.stringify(result)).not.toContain('sesame');
});

test.each(['TLSv1.2', 'TLSv1.3'])(
  'Certificate judges a %s server that demands a client certificate',
  async (maxVersion) => {
    const port = await portOf(greeter({ maxVersion }));
    const judged = (more) =>
      tested('Certificate', { host: '127.0.0.1', port, ca_file: mine.ca_file, ...more });
    expect(await judged()).toMatchObject({
      status: 'passed',
      summary: expect.stringMatching(/expires in (29|30) days/),
      info: { chain: [{ subject: 'server' }, { subject: 'root' }] },
    });
    expect((await judged({ test_days: 40 })).status).toBe('failed');
    expect((await judged({ servername: 'other.test' })).summary).toMatch('ALTNAME_INVALID');
    expect((await judged({ ca_file: join(folder, 'stranger.pem') })).summary).toMatch('not valid');
  },
);

test('Certificate fails on a handshake that ends before any certificate', async () => {
  const port = await portOf(greeter({ maxVersion: 'TLSv1.2', ciphers: 'AES128-SHA' }));
  expect(await tested('Certificate', { host: '127.0.0.1', port })).toMatchObject({
    status: 'failed',
    summary: expect.stringContaining('handshake failure'),
  });
});
