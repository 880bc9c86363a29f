import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import {
  checkFile,
  ECHO,
  folderWith,
  serve,
  startVarys,
  varys,
  varysJson,
  writeFiles,
} from './support/varys.js';

const body = (type, text) => ({ headers: { 'content-type': type }, body: text });
const json = (value) => body('application/json', JSON.stringify(value));

describe('with no user', () => {
  const cwd = folderWith({
    'checks/echo.ts': ECHO,
    'checks/reads.ts': checkFile(
      'Reads',
      "input: z.object({ logPath: z.string().default('a') }), info: (input) => input",
    ),
    'checks/marked.ts': checkFile(
      'Marked',
      'input: z.object({ unit: z.string().meta({ restricted: true }) }), info() {}',
    ),
  });
  let server;
  beforeAll(async () => {
    server = await startVarys(cwd);
  });
  afterAll(() => server.stop());

  test('GET collects, POST tests, and both are the object that history keeps', async () => {
    const collected = await server.get('/echo?verdict=fail&words=a&words=b');
    const failed = await server.post('/Echo?verdict=fail');
    expect(collected).toMatchObject({
      status: 200,
      json: { info: { words: ['a', 'b'] }, test_result: null },
    });
    expect(failed).toMatchObject({ status: 500, json: { test_result: { success: false } } });
    const page = (await server.get('/history?check=echo&since=1h&limit=1')).json;
    expect(page.results).toEqual([failed.json]);
    expect((await server.get(page.next)).json).toEqual({ results: [collected.json], next: null });
  });

  test.each([
    ['JSON', json({ limit: 5, words: 'é' })],
    ['a form', body('application/x-www-form-urlencoded', 'limit=5&words=%C3%A9')],
    [
      'a multipart form',
      body(
        'multipart/form-data; boundary=b',
        '--b\r\nContent-Disposition: form-data; name="limit"\r\n\r\n5\r\n--b\r\nContent-Disposition: form-data; name="words"\r\n\r\né\r\n--b--',
      ),
    ],
  ])('POST takes %s', async (_, request) => {
    expect(await server.post('/Echo', request)).toMatchObject({
      status: 200,
      json: { info: { limit: 5, words: ['é'] } },
    });
  });

  test.each([
    ['/Echo?limit=many', {}, 'limit'],
    ['/Echo?nope=1', {}, 'nope'],
    ['/Echo?__proto__=1', {}, '__proto__'],
    ['/Echo', json({ words: [1] }), 'words.0'],
    ['/Echo', json([]), 'body'],
    ['/Echo', body('application/json', '{'), 'body'],
  ])('POST %s %j is 400 naming the field', async (path, request, field) => {
    expect(await server.post(path, request)).toMatchObject({ status: 400, json: { field } });
  });

  test.each([
    ['GET', '/Nope', {}, 404],
    ['GET', '/a/b', {}, 404],
    ['GET', '/Reads', {}, 404],
    ['POST', '/Marked?unit=x', {}, 404],
    ['GET', '/history?limit=5000', {}, 400],
    ['DELETE', '/Echo', {}, 405],
    ['POST', '/Echo', body('text/plain', 'x'), 415],
    ['POST', '/Echo', json({ words: 'x'.repeat(70_000) }), 413],
    [
      'POST',
      '/Echo',
      { headers: { 'transfer-encoding': 'chunked' }, body: 'x'.repeat(70_000) },
      413,
    ],
    ['GET', '/Echo', { headers: { host: 'example.org' } }, 403],
    ['GET', '/Echo', { headers: { host: '127.0.0.1.example.org' } }, 403],
    ['POST', '/Echo', { headers: { origin: 'https://example.org' } }, 403],
    ['POST', '/Echo', { headers: { origin: 'null' } }, 403],
    [
      'GET',
      '/Echo',
      { headers: { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'image' } },
      403,
    ],
    ['POST', '/Echo', { headers: { host: 'localhost:1', origin: 'http://localhost:1' } }, 200],
  ])('%s %s, case %#', async (method, path, request, status) => {
    expect((await server.request(method, path, request)).status).toBe(status);
  });

  test('says that it is local, and lists and describes only what it serves', async () => {
    expect(server.printed()).toContain('answers this machine only');
    const names = (await server.get('/')).json.checks.map(({ name }) => name);
    expect(names).toContain('Echo');
    expect(names).not.toContain('Reads');
    const document = (await server.get('/openapi.json')).json;
    expect(await new Validator().validate(document)).toEqual({ valid: true });
    expect(document.paths['/Echo'].get.parameters[0]).toMatchObject({
      name: 'limit',
      schema: { type: 'integer', default: 100 },
    });
    expect(document.paths['/Reads']).toBeUndefined();
    expect((await varysJson(cwd, 'reads --log-path b')).info).toEqual({ logPath: 'b' });
  });
});

test('once a user exists every route needs the password, and wrong ones are held back', async () => {
  const cwd = folderWith();
  const server = await serve(cwd);
  await varys(cwd, 'user add zoë --password-stdin', { input: 'a:b é\n' });
  const auth = 'zoë:a:b é';
  for (const path of ['/', '/DiskUsage', '/history', '/openapi.json', '/nope']) {
    expect(await server.get(path)).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': expect.stringMatching(/^Basic/) },
    });
  }
  const together = (count, options) =>
    Promise.all(
      Array.from({ length: count }, async (_, n) => (await server.get('/', options(n))).status),
    );
  expect(new Set(await together(20, () => ({ auth, headers: { host: 'example.org' } })))).toEqual(
    new Set([200]),
  );
  const guesses = await together(12, (n) => ({ auth: `zoë:guess${n}` }));
  expect(new Set(guesses)).toEqual(new Set([401, 429]));
  expect((await server.get('/', { auth })).status).toBe(200);
  await varys(cwd, 'user add zoë --password-stdin', { input: 'changed' });
  expect((await server.get('/', { auth })).status).toBe(401);
  writeFiles(cwd, { 'checks.sqlite.users': 'damaged' });
  expect((await server.get('/')).status).toBe(503);
});

test('a secret shows neither as a default nor inside an error', async () => {
  const members = `input: z.object({ db: z.object({ key: z.string().meta({ secret: true }) }).default({ key: 'hush' }) }),
  info({ db }) { throw new Error('refused ' + db.key) }`;
  const server = await serve(folderWith({ 'checks/a.js': checkFile('A', members) }));
  expect((await server.get('/A')).json.error).toBe('refused (hidden)');
  for (const path of ['/', '/openapi.json', '/history'])
    expect((await server.get(path)).text).not.toContain('hush');
});

describe('a check that', () => {
  const FAULTS = [
    ['hangs', 'deadline: 300, info: () => new Promise(() => {})', 'deadline of 300 ms'],
    ['loops', "deadline: '300ms', info() { for (;;); }", 'deadline of 300 ms'],
    ['throws', "info() { throw new Error('boom') }", 'boom'],
    ['throwsNothing', 'info() { throw Object.create(null) }', 'no text'],
    ['exits', 'info() { process.exit(0) }', 'process.exit(0)'],
    ['givesBigint', 'info: () => ({ size: 1n })', '"size" is a bigint'],
    ['givesMap', 'info: () => ({ all: new Map() })', '"all" is a Map'],
    ['givesCycle', 'info() { const a = {}; a.a = a; return a }', 'circular'],
    ['givesTooMuch', "info: () => 'x'.repeat(2e6)", '1 MB'],
    ['judgesBadly', 'info() {}, test: () => true', 'success'],
  ];
  let server;
  beforeAll(async () => {
    const files = FAULTS.map(([name, members]) => [`checks/${name}.js`, checkFile(name, members)]);
    const stray = checkFile(
      'Stray',
      "info() { setTimeout(() => { throw new Error('late') }); Promise.reject(1) }",
    );
    server = await startVarys(
      folderWith({
        ...Object.fromEntries(files),
        'checks/stray.js': stray,
        'checks/echo.ts': ECHO,
      }),
    );
  });
  afterAll(() => server.stop());

  test.each(FAULTS)('%s gives a stored error, and the server goes on', async (name, _, message) => {
    const { status, json: result } = await server.post(`/${name}`);
    expect([status, result.error]).toEqual([500, expect.stringContaining(message)]);
    expect((await server.get(`/history?check=${name}`)).json.results).toEqual([result]);
    expect((await server.post('/Echo')).status).toBe(200);
  });

  test('throws after its run is only logged', async () => {
    expect((await server.get('/Stray')).status).toBe(200);
    await vi.waitFor(() => expect(server.printed()).toContain('late'));
    expect((await server.post('/Echo')).status).toBe(200);
  });
});

describe('a run under way', () => {
  const waiting = (afterStart) =>
    `import { existsSync, writeFileSync } from 'node:fs';
    ${checkFile('Waits', `deadline: '50s', async info(_, { signal }) { writeFileSync('started', ''); ${afterStart} }`)}`;
  const UNTIL_RELEASED =
    "while (!existsSync('release')) await new Promise((done) => setTimeout(done, 20));";
  const started = (cwd) =>
    vi.waitFor(() => expect(existsSync(join(cwd, 'started'))).toBe(true), 10_000);

  test('that blocks its thread does not hold up other checks', async () => {
    const cwd = folderWith({
      'checks/waits.js': waiting("while (!existsSync('release'));"),
      'checks/echo.ts': ECHO,
    });
    const server = await serve(cwd);
    const blocked = server.get('/Waits');
    await started(cwd);
    expect((await server.post('/Echo')).status).toBe(200);
    writeFiles(cwd, { release: '' });
    expect((await blocked).status).toBe(200);
  });

  test('counts against a limit', async () => {
    const cwd = folderWith({ 'checks/waits.js': waiting(UNTIL_RELEASED) });
    const server = await serve(cwd);
    const runs = Array.from({ length: 65 }, () => server.get('/Waits'));
    expect(await Promise.race(runs)).toMatchObject({
      status: 503,
      headers: { 'retry-after': '1' },
    });
    expect((await server.get('/DiskUsage')).status).toBe(200);
    writeFiles(cwd, { release: '' });
    expect((await Promise.all(runs)).filter(({ status }) => status === 200)).toHaveLength(64);
  });

  test('is answered and stored before the server ends', async () => {
    const cwd = folderWith({ 'checks/waits.js': waiting(UNTIL_RELEASED) });
    const server = await serve(cwd);
    const run = server.get('/Waits');
    await started(cwd);
    const exit = server.stop('SIGTERM');
    await vi.waitFor(() => expect(server.get('/')).rejects.toThrow());
    writeFiles(cwd, { release: '' });
    expect(await exit).toEqual([0, null]);
    expect(await varysJson(cwd, 'history')).toEqual([(await run).json]);
  });

  test('has its signal aborted at the deadline', async () => {
    const members =
      "deadline: 100, info: (_, { signal }) => new Promise(() => { signal.onabort = () => console.log('told') })";
    const server = await serve(folderWith({ 'checks/a.js': checkFile('A', members) }));
    await server.get('/A');
    await vi.waitFor(() => expect(server.printed()).toContain('told'), 5000);
  });
});
