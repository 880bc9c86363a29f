// Secrets that only their names give away.
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { hideIn, mask } from '../src/checks/secrets.ts';
import { portOf } from './support/builtin.js';
import { service } from './support/services.js';
import { checkFile, folderWith, serve, varys } from './support/varys.js';

test.each([
  [{ db: [{ Password: 'hush', port: 1 }] }, { db: [{ Password: '*', port: 1 }] }],
  [
    { PGPASSWORD: 'hush', secret_key_base: 'hush' },
    { PGPASSWORD: '*', secret_key_base: '*' },
  ],
  [[{ name: 'X-Api-Key', value: 'hush' }], [{ name: 'X-Api-Key', value: '*' }]],
  ['https://a.test/?x=1&api_key=hush&y=2#top', 'https://a.test/?x=1&api_key=*&y=2#top'],
  ['https://a.test/#access_token=hush', 'https://a.test/#access_token=*'],
  ['/?user%5Bpassword%5D=hush', '/?user%5Bpassword%5D=*'],
  [{ 'https://a.test/?sig=hush&a=1': 200 }, { 'https://a.test/?sig=*&a=1': 200 }],
  ['redis://:hush@a.test:6379/0', 'redis://*@a.test:6379/0'],
  ['https://hush@a.test/?to=a@b', 'https://*@a.test/?to=a@b'],
  ['postgres://app:hu/sh@db/app', 'postgres://*@db/app', 'hu/sh'],
  ['app:hush@tcp(db)/app', '*@tcp(db)/app'],
  ['Server=db;Password=hush now;Port=1', 'Server=db;Password=*;Port=1'],
  ["host=db password='hush now' port=1", 'host=db password=* port=1'],
  ['{"user":"a","token": "hush"}', '{"user":"a","token": *}'],
  ['Authorization: Bearer hush', 'Authorization: *'],
  [`Authorization: Basic ${btoa('app:hush')}`, 'Authorization: *'],
  ['password=abcd&token=hush', 'password=*'],
  ['Cookie: a=b; id=hush', 'Cookie: *'],
  ['tool --password hush --port 1', 'tool --password * --port 1'],
  [
    ['--password=hush now', '-v'],
    ['--password=*', '-v'],
  ],
  [
    ['--db-pass', 'hush', '--port', 1],
    ['--db-pass', '*', '--port', 1],
  ],
  [['-password', 123456], ['-password', '*'], '123456'],
  [['--header=X-Token: hush'], ['--header=X-Token: *']],
  [
    { command: '/lib/check_snmp', args: ['-C', 'hush', '-p', '161', '-Xhush'] },
    { command: '/lib/check_snmp', args: ['-C', '*', '-p', '161', '-X*'] },
  ],
  [
    { command: 'sudo', args: ['-n', '/lib/check_mysql', '-p', 'hush'] },
    { command: 'sudo', args: ['-n', '/lib/check_mysql', '-p', '*'] },
  ],
  ['curl -u a:hush http://a.test', 'curl -u * http://a.test'],
  ['curl -H "A: b;c" -fsu"a:hush" x', 'curl -H "A: b;c" -fsu* x'],
  [
    ['curl', '--user', 'a:hush'],
    ['curl', '--user', '*'],
  ],
  [
    ['curl', '--proxy-user=a:hush'],
    ['curl', '--proxy-user=*'],
  ],
  [
    { command: 'mysqladmin', args: ['-phush'] },
    { command: 'mysqladmin', args: ['-p*'] },
  ],
  ["/bin/mysqldump -p'hush now' app", '/bin/mysqldump -p* app'],
  ['ssh -p22 db mysql -phush', 'ssh -p22 db mysql -p*'],
  [
    ['check_by_ssh', '-p', '22', '-C', 'check_mysql -p hush'],
    ['check_by_ssh', '-p', '22', '-C', 'check_mysql -p *'],
  ],
  [`sh -c 'check_mysql -p "hush"'`, "sh -c 'check_mysql -p *'"],
  ['check_mysql -p hush; check_tcp -p 5432', 'check_mysql -p *; check_tcp -p 5432'],
  ['<a><password>hush</password><b>1</b></a>', '<a><password>*</password><b>1</b></a>'],
  ['<w:Token a="b"><![CDATA[hush]]></w:Token>', '<w:Token a="b">*</w:Token>'],
  ['/?to=http%3A%2F%2Fa%3Ftoken%3Dhush%26b%3D1&c=2', '/?to=http%3A%2F%2Fa%3Ftoken%3D*%26b%3D1&c=2'],
  ['/?to=%253Ftoken%253Dhush', '/?to=%253Ftoken%253D*'],
  ['/?to=redis%3A//a%3Ahush%40b', '/?to=redis%3A//*%40b'],
  ['token:12345', 'token:*', '12345'],
  [{ bearer: 'hush' }, { bearer: '*' }],
  ['postgres://u:123/x@h', 'postgres://*@h', '123/x'],
])('%j is masked', (value, shown, secret = 'hush') => {
  const found = new Set();
  expect(JSON.stringify(mask(value, undefined, found)).replaceAll('(hidden)', '*')).toBe(
    JSON.stringify(shown),
  );
  expect(hideIn(`no ${secret}`, found)).toBe('no (hidden)');
});

test.each([
  [{ key_file: '/a.pem', tokens: 5, auth: true, bypass: 'all', monkey: 'x', max_token: 9 }],
  ['http://auth:8080/token?page=a@b'],
  ['auth:8080'],
  ['token:8080/health'],
  ['https://a.test:8443/@scope/name'],
  ['postgres://db:5432/app?user=a@b'],
  ['psql -p 5432 && curl a.test | sort -u names'],
  [['check_tcp', '-H', 'mysql', '-p', '3306']],
  [['docker', 'run', '--user', '1000:1000']],
  ['give <password> and <b>go</b>'],
  ['/a%20b?to=%2fc%3Fpage%3D1&bad=%E0%'],
  ['postgres://app@db/app'],
  ['mailto:ops@example.com'],
  [['--no-password', 'host', '--password', '--verbose', '--password-file', '/a', '-p', '80']],
])('%j holds no secret', (value) => {
  expect(mask(value, undefined, new Set())).toEqual(value);
});

test('nothing that Varys writes, serves or sends holds a secret', async () => {
  // However its punctuation is encoded, a secret's letters stay.
  const secret = (name) => `ZQXJ${name} é/"<|ZQXJ`;
  const echo = createServer(({ url, headers }, out) => {
    const key = new URL(url, 'http://a').searchParams.get('api_key');
    if (url.startsWith('/go'))
      out.writeHead(302, { location: `/${encodeURIComponent(key)}` }).end();
    else out.end(JSON.stringify({ url: 'x'.repeat(180) + url, key, auth: headers.authorization }));
  });
  const origin = `http://127.0.0.1:${await portOf(echo)}`;
  const { receiver, requests } = await service('json');
  const http = (path, json) => ({
    check: 'Http',
    input: {
      url: `${origin}/${path}?api_key=${secret('query')}`,
      headers: ['Authorization: Bearer ZQXJheader'],
      json,
    },
  });
  const plugin = (...args) => ({
    check: 'Plugin',
    input: { command: 'sh', args: ['-c', 'echo "$*"; exit 2', 'sh', ...args] },
  });
  const input = {
    password: secret('field'),
    db: { url: 'postgres://app:ZQXJ%40login@db/app', more: [{ apiKey: secret('deep') }] },
  };
  const instances = {
    cut: http('', 'url=1'),
    decoded: http('', 'key=1'),
    header: http('', '/auth=1'),
    redirected: http('go', 'none=1'),
    joined: plugin(`--password=${secret('joined')}`),
    apart: plugin('--password', secret('apart')),
    returns: { check: 'Tells', input },
    throws: { check: 'Tells', input: { ...input, throws: true } },
  };
  for (const each of Object.values(instances)) each.schedule = '1h';
  const cwd = folderWith({
    'varys.yml': JSON.stringify({ instances, alerts: [{ webhook: receiver.webhook }] }),
    'checks/tells.js': checkFile(
      'Tells',
      `input: z.object({
        password: z.string().refine((text) => !text.endsWith('!'), { error: ({ input }) => 'not ' + input }),
        token: z.string().default('ZQXJdefault'),
        feed: z.string().default('https://a.test/?sig=ZQXJfeed'),
        db: z.object({ url: z.string(), more: z.any(), pass: z.string().default('ZQXJinner') }).optional(),
        throws: z.boolean().optional(),
      }),
      info(input) {
        console.log(input.password); console.error(JSON.stringify(input));
        setTimeout(() => { throw new Error('late ' + input.password) });
        if (input.throws) throw new Error('x'.repeat(3995) + input.password + JSON.stringify(input));
        return { ...input, [input.token]: 1, form: String(new URLSearchParams({ a: input.password })) };
      },
      test: (_, input) => ({ success: false, [input.feed]: 'down' }),
      summary: (info) => JSON.stringify(info)`,
    ),
  });
  const names = Object.keys(instances);
  const server = await serve(cwd);
  await vi.waitFor(() => expect(requests).toHaveLength(names.length), 20_000);
  const { host } = requests[0].body.result;
  const said = { alerts: JSON.stringify(requests) };
  for (const path of [
    ...['/', '/openapi.json', '/metrics', '/history', '/dashboard', '/dashboard/history'],
    ...names.flatMap((name) => [`/${name}`, `/dashboard/check?host=${host}&check=${name}`]),
  ]) {
    const { status, text } = await server.get(path);
    expect(status, path).not.toBe(404);
    said[path] = text;
  }
  await server.stop('SIGTERM');
  said.log = server.printed();
  expect(said.log).toContain('late (hidden)');
  for (const line of ['run', 'history --format csv', 'help tells', 'tells --password ZQXJbad!'])
    said[line] = JSON.stringify(await varys(cwd, line));
  expect(said['tells --password ZQXJbad!']).toContain('not (hidden)');
  for (const file of readdirSync(cwd).filter((name) => name.includes('sqlite')))
    said[file] = readFileSync(join(cwd, file), 'latin1');
  expect(said['checks.sqlite']).toContain('--password=(hidden)');
  const leaks = Object.entries(said).flatMap(([place, text]) =>
    (text.match(/.{0,30}ZQXJ.{0,20}/gi) ?? []).slice(0, 3).map((leak) => `${place}: ${leak}`),
  );
  expect(leaks).toEqual([]);
}, 60_000);
