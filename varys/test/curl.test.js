// Http and Certificate against curl, on the same local servers.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer, request } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as setTimeoutAsync } from 'node:timers/promises';
import { TLSSocket } from 'node:tls';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { SMTPServer } from 'smtp-server';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { describeWith, findProgram } from '../../test/support/tools.js';
import certificate from '../src/checks/builtin/certificate.ts';
import { portOf, tested } from './support/builtin.js';
import { folderWith, makeCertificate, varys } from './support/varys.js';

const folder = mkdtempSync(join(tmpdir(), 'varys-curl-'));
const ca_file = join(folder, 'root.pem');
const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
const pem = (name) => readFileSync(join(folder, `${name}.pem`), 'utf8');
const identity = (...chain) => ({
  key: readFileSync(join(folder, `${chain[0].split('-')[0]}.key`)),
  cert: chain.map(pem).join(''),
});

beforeAll(() => {
  const host = 'IP:127.0.0.1';
  for (const [name, options] of Object.entries({
    old: {},
    root: {},
    middle: { issuer: 'root' },
    // It expires first, even if it is made a second after its issuers.
    leaf: { issuer: 'middle', host, days: 60 },
    other: { issuer: 'middle', host: 'DNS:shop.example' },
    self: { host },
  }))
    makeCertificate(folder, name, { days: 90, ...options });
  // Before OpenSSL 3.4, only `ca` takes a start date.
  writeFileSync(
    join(folder, 'ca.cnf'),
    '[ca]\ndefault_ca=a\n[a]\ndatabase=index\nserial=serial\npolicy=p\ncopy_extensions=copy\n[p]\nCN=supplied\n',
  );
  writeFileSync(join(folder, 'index'), '');
  for (const [name, issuer] of Object.entries({ root: 'old', middle: 'root', leaf: 'middle' })) {
    openssl(
      `x509 -x509toreq -in ${name}.pem -key ${name}.key -copy_extensions copy -ext basicConstraints,subjectAltName -out request`,
    );
    openssl(
      `x509 -req -in request -copy_extensions copy -CA ${issuer}.pem -CAkey ${issuer}.key -days -1 -out ${name}-expired.pem`,
    );
    openssl(
      `ca -batch -notext -config ca.cnf -rand_serial -md sha256 -outdir . -in request -cert ${issuer}.pem -keyfile ${issuer}.key -startdate 20900101000000Z -enddate 20910101000000Z -out ${name}-future.pem`,
    );
  }
});
afterAll(() => rmSync(folder, { recursive: true }));

const at = async (server, scheme = 'http') => `${scheme}://127.0.0.1:${await portOf(server)}`;
const tcp = (answer) => () =>
  at(createServer((socket) => socket.once('data', () => answer(socket))));
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const raw = (...parts) => tcp((socket) => socket.end(bytes(...parts)));
const stalled = (...parts) => tcp((socket) => socket.write(bytes(...parts)));
const head = (...lines) => ['HTTP/1.1 200 OK', ...lines, '', ''].join('\r\n');
const coded = (coding, body) =>
  raw(head(`Content-Encoding: ${coding}`, `Content-Length: ${body.length}`), body);
const web = (handler) => () => at(createHttpServer(handler));
const answers = (status, headers, body) =>
  web((_, out) => out.writeHead(status, headers).end(body));
const demands = (isRight) =>
  web(async (asked, out) => {
    const body = (await asked.toArray()).join('');
    out.writeHead(isRight(asked, body) ? 200 : 400).end();
  });
/** Redirects `/` to `/next`, and passes if that request is right. */
const hop = (status, headers, isRight) =>
  web(async (asked, out) => {
    const body = (await asked.toArray()).join('');
    if (asked.url === '/') out.writeHead(status, { location: '/next', ...headers }).end();
    else out.writeHead(isRight(asked, body) ? 200 : 400).end();
  });
const away = (status, target) => async () => answers(status, { location: await target() })();
const tls =
  (...chain) =>
  () =>
    at(
      createHttpsServer(identity(...chain), (_, out) => out.end('hello')),
      'https',
    );
const good = tls('leaf', 'middle');

function proxyServer(password, create = createHttpServer) {
  const isAllowed = ({ headers }) =>
    headers['proxy-authorization'] === `Basic ${btoa(`me:${password}`)}`;
  return create((asked, out) => {
    if (!isAllowed(asked)) return out.writeHead(407).end();
    request(asked.url, (answer) => answer.pipe(out.writeHead(answer.statusCode))).end();
  }).on('connect', (asked, socket) => {
    if (!isAllowed(asked)) return socket.end('HTTP/1.1 407 No\r\n\r\n');
    const onward = connect(asked.url.split(':')[1], '127.0.0.1').on('error', () => {});
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(onward).pipe(socket);
  });
}
const proxyUrl = async (password) =>
  (await at(proxyServer(password))).replace('//', '//me:p%40ss@');

function curl(...args) {
  const options = { env: { PATH: process.env.PATH }, encoding: 'latin1', maxBuffer: 2 ** 26 };
  return new Promise((resolve) =>
    execFile('curl', ['-q', '-s', ...args], options, (error, stdout) =>
      resolve({ exit: error?.code ?? 0, stdout }),
    ),
  );
}

async function curlPasses(input) {
  const { url, headers = [], status, contains = '', timeout_ms = 5000 } = input;
  const flags = { '--data-raw': input.body, '--cacert': input.ca_file, '--proxy': input.proxy };
  const { exit, stdout } = await curl(
    ...['--compressed', '--cookie', '', '--max-time', timeout_ms / 1000, '-w', '%{http_code}', url],
    ...(input.follow === false ? [] : ['--location']),
    ...(input.method === 'HEAD' ? ['--head'] : []),
    ...headers.flatMap((header) => ['--header', header]),
    ...Object.entries(flags)
      .filter(([, value]) => value)
      .flat(),
  );
  const code = Number(stdout.slice(-3));
  return (
    !exit && (status?.includes(code) ?? (code >= 200 && code < 300)) && stdout.includes(contains)
  );
}

const hello = { contains: 'hello' };
const brief = { timeout_ms: 250 };
const post = { method: 'POST', body: 'a=é' };
const CHUNKED = 'Transfer-Encoding: chunked';

const GOOD = [
  ['200', answers(200, {}, 'hello'), hello],
  ['204', answers(204)],
  ['an accepted 407', answers(407), { status: [407] }],
  ['HEAD with a length', stalled(head('Content-Length: 9')), { method: 'HEAD' }],
  ['HTTP/1.0', raw('HTTP/1.0 200 OK\r\n\r\nhello'), hello],
  ['no reason phrase', raw('HTTP/1.1 200\r\n\r\nhello'), hello],
  ['early hints', raw('HTTP/1.1 103 Early Hints\r\n\r\n', head(), 'hello'), hello],
  ['a 20 kB header', raw(head(`X: ${'x'.repeat(20_000)}`))],
  ['LF-only headers', raw('HTTP/1.1 200 OK\nContent-Length: 5\n\nhello'), hello],
  ['a folded header', raw(head('X: a', ' b'))],
  ['a control character in a header', raw(head('X: a\x01b'))],
  ['a space before a colon', raw(head('X : a'))],
  ['a space in a header’s name', raw(head('X Y: a'))],
  [
    'a head sent a byte at a time',
    tcp(async (socket) => {
      for (const byte of `${head('X : a')}hello`)
        await setTimeoutAsync(1, socket.setNoDelay().write(byte));
      socket.end();
    }),
    hello,
  ],
  ['a 3 MB body', raw(head(), 'x'.repeat(3e6), 'hello'), hello],
  ['the same length twice', raw(head('Content-Length: 5', 'Content-Length: 5'), 'hello'), hello],
  [
    'a length and chunks',
    raw(head('Content-Length: 5', CHUNKED), '5\r\nhello\r\n0\r\n\r\n'),
    hello,
  ],
  ['bytes past the length', raw(head('Content-Length: 5'), 'hello there'), hello],
  ['a connection left open', stalled(head('Content-Length: 5'), 'hello'), hello],
  ['gzip', coded('gzip', gzipSync('hello')), hello],
  ['gzip without its trailer', coded('gzip', gzipSync('hello').subarray(0, -8)), hello],
  ['empty gzip', coded('gzip', '')],
  ['deflate', coded('deflate', deflateSync('hello')), hello],
  ['bare deflate', coded('deflate', deflateRawSync('hello')), hello],
  ['Brotli', coded('br', brotliCompressSync('hello')), hello],
  ['two encodings', coded('gzip, br', brotliCompressSync(gzipSync('hello'))), hello],
  [
    'a site chosen by Host',
    demands(({ headers }) => headers.host === 'shop.example'),
    { headers: ['Host: shop.example'] },
  ],
  [
    'a repeated header',
    demands(({ headersDistinct }) => headersDistinct.x.length === 2),
    { headers: ['X: 1', 'X: 2'] },
  ],
  ['a request body', demands((_, body) => body === post.body), post],
  [
    'a cookie set by a redirect',
    hop(302, { 'set-cookie': 'a=1' }, ({ headers }) => headers.cookie === 'a=1'),
  ],
  [
    'a cookie for the Host',
    hop(
      302,
      { 'set-cookie': 'a=1; Domain=shop.example' },
      ({ headers }) => headers.cookie === 'a=1',
    ),
    { headers: ['Host: shop.example'] },
  ],
  [
    'a cookie for another path',
    hop(302, { 'set-cookie': 'a=1; Path=/x' }, ({ headers }) => !headers.cookie),
  ],
  [
    'a cookie that has expired',
    hop(
      302,
      { 'set-cookie': `a=1; Expires=${new Date(1e12).toUTCString()}` },
      ({ headers }) => !headers.cookie,
    ),
  ],
  [
    'a key kept within the origin',
    hop(302, {}, ({ headers }) => headers.key === 'k'),
    { headers: ['Key: k'] },
  ],
  ['302 after POST', hop(302, {}, ({ method }, body) => method === 'GET' && !body), post],
  ['307 after POST', hop(307, {}, (_, body) => body === post.body), post],
  ['a UTF-8 Location', hop(302, { location: '/\xc3\xa9' }, ({ url }) => decodeURI(url) === '/é')],
  [
    'Authorization and another origin',
    away(
      302,
      demands(({ headers }) => !headers.authorization),
    ),
    { headers: ['Authorization: x'] },
  ],
  ['a redirect to TLS', away(301, good), { ca_file }],
  ['TLS with a Host', good, { ca_file, headers: ['Host: shop.example'] }],
];

const BAD = [
  ['404', answers(404)],
  ['500', answers(500)],
  ['the wrong text', answers(200, {}, 'bye'), hello],
  ['silence', stalled(), brief],
  ['a hang-up', raw()],
  ['another protocol', raw('SSH-2.0-x\r\n')],
  ['stalled headers', stalled('HTTP/1.1 200 OK\r\n'), brief],
  ['a stalled body', stalled(head('Content-Length: 99999'), 'hello '), { ...brief, ...hello }],
  ['a stalled body of no length', stalled(head(), 'hello'), brief],
  [
    'stalled gzip',
    stalled(head('Content-Encoding: gzip', CHUNKED), '5\r\n', gzipSync('hello').subarray(0, 5)),
    brief,
  ],
  [
    'an event stream without the text',
    stalled(head('Content-Type: text/event-stream')),
    { ...brief, ...hello },
  ],
  ['a short body', raw(head('Content-Length: 99'), 'hello')],
  ['short gzip', raw(head('Content-Encoding: gzip', 'Content-Length: 99'), gzipSync('hello'))],
  [
    'short deflate',
    raw(head('Content-Encoding: deflate', 'Content-Length: 99'), deflateSync('hello')),
  ],
  ['no last chunk', raw(head(CHUNKED), '5\r\nhello\r\n')],
  ['a bad chunk', raw(head(CHUNKED), 'zz\r\nhello\r\n')],
  [
    'a reset in the body',
    tcp((socket) =>
      socket.write(`${head()}hello`, () => setTimeout(() => socket.resetAndDestroy(), 100)),
    ),
  ],
  ['corrupt gzip', coded('gzip', 'this is not compressed')],
  ['a 400 kB header', raw(head(`X: ${'x'.repeat(400_000)}`))],
  ['a redirect loop', answers(302, { location: '/' })],
  ['a redirect to nowhere', answers(302)],
  ['a redirect to a 500', away(302, answers(500))],
  ['a redirect not followed', away(302, answers(200)), { follow: false }],
  ['an unknown authority', good],
  ['no TLS', async () => (await answers(200)()).replace('http', 'https')],
];

const endless = tcp((socket) => {
  const more = () => socket.write(Buffer.alloc(65_536), (error) => error || setImmediate(more));
  socket.write(head(), more);
});
const events = stalled(head('Content-Type: text/event-stream'), 'data: hello\n\n');

/** Each of these is in docs/checks.md. */
const DIFFERENT = [
  ['an event stream', true, events, brief],
  ['text in an event stream', true, events, { ...brief, ...hello }],
  ['an unknown encoding', true, coded('utf-8', 'hello'), hello],
  [
    'X-Api-Key and another origin',
    true,
    away(
      302,
      demands(({ headers }) => !headers['x-api-key']),
    ),
    { headers: ['X-Api-Key: k'] },
  ],
  ['a body and another origin', false, away(307, answers(200)), post],
];

const CHAINS = [
  [true, 'leaf middle'],
  [true, 'leaf middle root'],
  [true, 'leaf middle root-expired'],
  [true, 'leaf middle root-expired old'],
  [true, 'leaf middle-expired middle'],
  [true, 'leaf root middle'],
  [true, 'leaf self middle'],
  [true, 'leaf middle-future middle'],
  [false, 'leaf-future middle'],
  [false, 'leaf middle-future'],
  [false, 'leaf'],
  [false, 'leaf middle-expired'],
  [false, 'leaf-expired middle'],
  [false, 'other middle'],
  [false, 'self'],
];

const mail = (options) => () => {
  const { chain = ['leaf', 'middle'], ...rest } = options;
  return new SMTPServer({ ...identity(...chain), disableReverseLookup: true, ...rest }).on(
    'error',
    () => {},
  ).server;
};
const imap =
  (verdict, ...chain) =>
  () =>
    createServer((plain) => {
      const talk = (socket) =>
        socket
          .on('error', () => {})
          .on('data', function answer(line) {
            const [tag, command] = String(line).trim().split(' ');
            if (command !== 'STARTTLS')
              return socket.write(`* CAPABILITY IMAP4rev1 STARTTLS\r\n${tag} OK\r\n`);
            socket.write(`* OK wait\r\n${tag} ${verdict} so\r\n`);
            if (verdict === 'OK')
              talk(
                new TLSSocket(socket.off('data', answer), {
                  isServer: true,
                  ...identity(...chain),
                }),
              );
          });
      talk(plain).write('* OK ready\r\n');
    });

const STARTTLS = [
  ['smtp', 'a good chain', true, mail({})],
  ['smtp', 'an expired leaf', false, mail({ chain: ['leaf-expired', 'middle'] })],
  ['smtp', 'no STARTTLS', false, mail({ disabledCommands: ['STARTTLS'] })],
  ['smtp', 'a refusal', false, () => createServer((socket) => socket.end('554 busy\r\n'))],
  ['smtp', 'a hang-up', false, () => createServer((socket) => socket.end())],
  ['imap', 'a good chain', true, imap('OK', 'leaf', 'middle')],
  ['imap', 'another name', false, imap('OK', 'other', 'middle')],
  ['imap', 'no STARTTLS', false, imap('BAD')],
];

const statusFor = (passes) => (passes ? 'passed' : 'failed');
const certificateAt = (port, input) =>
  tested('Certificate', { host: '127.0.0.1', port: Number(port), ca_file, ...input });

describeWith(findProgram('curl'), 'curl', 'curl’s verdict', () => {
  async function compare(input, passes, curlShould = passes) {
    const [result, curlDoes] = await Promise.all([tested('Http', input), curlPasses(input)]);
    expect([result.status, curlDoes], result.summary).toEqual([statusFor(passes), curlShould]);
  }

  test.each(GOOD)('passes %s', async (_, start, input = {}) =>
    compare({ url: await start(), ...input }, true),
  );
  test.each(BAD)('fails %s', async (_, start, input = {}) =>
    compare({ url: await start(), ...input }, false),
  );
  test.each(DIFFERENT)('differs on %s', async (_, passes, start, input) =>
    compare({ url: await start(), ...input }, passes, !passes),
  );

  test.for([
    ['http', 'p@ss', true],
    ['https', 'p@ss', true],
    ['http', 'other', false],
    ['https', 'other', false],
  ])('on %s through a proxy that wants %s', async ([scheme, password, passes]) => {
    const url = await (scheme === 'http' ? answers(200) : good)();
    await compare({ url, ca_file, proxy: await proxyUrl(password) }, passes);
  });

  test('on a port that browsers block', async ({ skip }) => {
    const server = createHttpServer((_, out) => out.end());
    await once(server.listen(6000, '127.0.0.1'), 'listening').catch(() => skip('it is taken'));
    onTestFinished(() => void server.close());
    await compare({ url: 'http://127.0.0.1:6000/' }, true);
  });

  test.each(CHAINS)('is %s on the chain %s', async (passes, chain) => {
    const url = await tls(...chain.split(' '))();
    await compare({ url, ca_file }, passes);
    const { status, info } = await certificateAt(new URL(url).port);
    expect(status).toBe(statusFor(passes));
    if (passes)
      expect(info.chain.map(({ subject }) => subject)).toEqual(['leaf', 'middle', 'root']);
  });

  test.each(STARTTLS)('on %s with %s', async (starttls, _, passes, create) => {
    const port = await portOf(create());
    const { exit } = await curl(
      ...['--ssl-reqd', '--cacert', ca_file, '-m', 4, '-X', 'NOOP'],
      `${starttls}://127.0.0.1:${port}`,
    );
    const { status, summary } = await certificateAt(port, { starttls });
    expect([status, !exit], summary).toEqual([statusFor(passes), passes]);
    expect(summary).not.toContain('no answer');
  });
});

describe('Certificate', () => {
  test.each(['leaf-future middle', 'leaf middle-future'])(
    'says that %s is not yet valid',
    async (chain) => {
      const { port } = new URL(await tls(...chain.split(' '))());
      expect((await certificateAt(port)).summary).toContain('CERT_NOT_YET_VALID');
    },
  );

  test.each([
    ['S', 'leaf expires in'],
    ['N', 'STARTTLS failed'],
  ])('asks PostgreSQL for TLS, and hears %s', async (reply, summary) => {
    const server = createServer((socket) =>
      socket.once('data', (asked) => {
        if (asked.readInt32BE(4) !== 80_877_103) return socket.end();
        socket.write(reply);
        new TLSSocket(socket, { isServer: true, ...identity('leaf', 'middle') }).on(
          'error',
          () => {},
        );
      }),
    );
    expect((await certificateAt(await portOf(server), { starttls: 'postgres' })).summary).toMatch(
      summary,
    );
  });

  test.each([
    [undefined, 443],
    ['smtp', 25],
    ['imap', 143],
    ['postgres', 5432],
  ])('with starttls %s, the port is %i', (starttls, port) => {
    expect(certificate.input.parse({ host: 'shop.example', starttls }).port).toBe(port);
  });

  test('finds the path to an authority in NODE_EXTRA_CA_CERTS', async () => {
    const { port } = new URL(await tls('leaf', 'middle', 'root-expired')());
    vi.stubEnv('NODE_EXTRA_CA_CERTS', ca_file);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect((await varys(folderWith(), `certificate --host 127.0.0.1 --port ${port}`)).status).toBe(
      0,
    );
  });
});

describe('Http', () => {
  test.each([
    ['an endless body', endless, {}],
    ['a header with no colon', raw(head('X: a', 'stray')), {}],
    ['a body that inflates past the cap', coded('gzip', gzipSync(Buffer.alloc(2 ** 25))), {}],
    [
      'a charset named in meta',
      raw(head(), '<meta charset="windows-1252">caf\xe9 \x80'),
      { contains: 'café €' },
    ],
    [
      'an accepted upgrade',
      stalled('HTTP/1.1 101 OK\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n'),
      { status: [101] },
    ],
  ])('passes %s', async (_, start, input) => {
    expect((await tested('Http', { url: await start(), ...input })).status).toBe('passed');
  });

  test.each([
    ['db.up=true', null],
    ['$.list[1] = b=c', null],
    ['/a.b=null', null],
    ['list.length=2', null],
    ['db={"up":true}', null],
    ['db.up="true"', 'db.up is true, not "true"'],
    ['db.down=null', 'the JSON has no db.down'],
    ['constructor.name=Object', 'the JSON has no constructor.name'],
    ['echo=x', 'echo is "(hidden)", not x'],
  ])('expects the JSON value %s', async (line, problem) => {
    const document = { db: { up: true }, list: ['a', 'b=c'], 'a.b': null, echo: 'hush-hush' };
    const url = await answers(200, {}, JSON.stringify(document))();
    const headers = ['Authorization: Bearer hush-hush'];
    expect((await tested('Http', { url, headers, json: [line] })).info.problem).toBe(problem);
  });

  test('names a withheld header, and forwards it only to an origin in forward_to', async () => {
    const api = await demands(({ headers }) => headers['x-api-key'] === 'hush')();
    const between = await answers(302, { location: api })();
    const input = {
      url: await answers(302, { location: api })(),
      headers: ['X-Api-Key: hush', 'Accept: */*'],
    };
    const summary = `status 400, not 2xx, redirected to ${api}/; withheld X-Api-Key from another origin; to allow it, add ${api} to forward_to`;
    expect((await tested('Http', input)).summary).toBe(summary);
    expect((await tested('Http', { ...input, forward_to: [`${api}/`] })).status).toBe('passed');
    const url = await answers(302, { location: between })();
    expect((await tested('Http', { ...input, url, forward_to: [between] })).summary).toBe(summary);
    expect((await tested('Http', { ...input, status: [400] })).summary).not.toContain('withheld');
  });

  test('forwards a body only to an origin in forward_to', async () => {
    const api = await demands((_, body) => body === post.body)();
    const input = { url: await answers(307, { location: api })(), ...post };
    expect((await tested('Http', input)).summary).toContain(`add ${api} to forward_to`);
    expect((await tested('Http', { ...input, forward_to: [api] })).status).toBe('passed');
  });

  test('the command names a redirect, and shows no secret', async () => {
    const url = await hop(
      303,
      { location: '/in?token=hush', 'set-cookie': 'a=hush' },
      ({ headers }) => headers.cookie,
    )();
    const line = `http --url ${url} --method POST --body pw=hush --headers Key:hush --contains é --format json`;
    const { stdout } = await varys(folderWith(), line);
    expect(JSON.parse(stdout).summary).toBe(`the body does not hold "é", redirected to ${url}/in`);
    expect(stdout).not.toContain('hush');
    const proxied = await varys(
      folderWith(),
      `http --url ${url} --proxy ${await proxyUrl('x')} --format json`,
    );
    expect(JSON.parse(proxied.stdout).summary).toBe('status 407, not 2xx');
    expect(proxied.stdout).not.toContain('p%40ss');
  });

  test.each([
    [undefined, '', 200],
    ['env', '', 407],
    ['env', 'shop.example, 10.0.0.0/8', 407],
    ['env', 'shop.example,127.0.0.0/8', 200],
    ['env', '*', 200],
  ])('with proxy %s and no_proxy "%s" gets %i', async (proxy, exempt, status) => {
    vi.stubEnv('http_proxy', await proxyUrl('other'));
    for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, exempt);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect((await tested('Http', { url: await answers(200)(), proxy })).info.status).toBe(status);
  });

  test.each([
    { body: 'a' },
    { json: ['a'] },
    { proxy: 'socks5://127.0.0.1' },
    { forward_to: ['shop.example'] },
    { forward_to: ['https://shop.example/api'] },
    { forward_to: ['https://*.example'] },
  ])('refuses %j', async (input) => {
    const { problems } = await tested('Http', { url: await answers(200)(), ...input });
    expect(problems).toHaveLength(1);
  });

  test('tunnels through a proxy that itself speaks TLS', async () => {
    const server = proxyServer('pw', (handler) =>
      createHttpsServer(identity('leaf', 'middle'), handler),
    );
    const proxy = (await at(server, 'https')).replace('//', '//me:pw@');
    expect((await tested('Http', { url: await good(), ca_file, proxy, ...hello })).status).toBe(
      'passed',
    );
  });

  test('a ca_file without a certificate is an error', async () => {
    writeFileSync(join(folder, 'empty'), '');
    const { error } = await tested('Http', { url: await good(), ca_file: join(folder, 'empty') });
    expect(error).toMatch('holds no PEM certificate');
  });
});
