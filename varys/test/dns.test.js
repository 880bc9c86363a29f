// Every query goes to a server that the test started.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../test/support/http.js';
import { describeWith, findProgram } from '../../test/support/tools.js';
import dns from '../src/checks/builtin/dns.ts';
import { execute } from '../src/checks/execute.ts';
import { tested } from './support/builtin.js';
import { checkFile, folderWith, serve, varysJson } from './support/varys.js';

const dnsmasq = findProgram('dnsmasq', ['/usr/sbin']);
const MANY = Array.from({ length: 200 }, (_, index) => `192.0.2.${index + 1}`);
const OPTIONS = [
  ...['no-daemon', 'conf-file=/dev/null', 'no-resolv', 'no-hosts', 'bind-interfaces'],
  'listen-address=127.0.0.1',
  'local=/shop.test/',
  'host-record=www.shop.test,192.0.2.201,2001:db8::1',
  'host-record=two.shop.test,192.0.2.202',
  'host-record=two.shop.test,192.0.2.203',
  ...MANY.map((address) => `host-record=many.shop.test,${address}`),
  'cname=alias.shop.test,www.shop.test',
  'mx-host=shop.test,mail.shop.test,10',
  'dns-rr=nomail.shop.test,15,000000',
  'txt-record=shop.test,Caf,é 1.',
  'srv-host=_sip._tcp.shop.test,sip.shop.test,5060,10,5',
  'caa-record=shop.test,0,issue,ca.test',
  'caa-record=caps.shop.test,0,issue,CA.test; account=AbC',
  'caa-record=report.shop.test,0,iodef,https://ca.test/Report.',
  'host-record=www.xn--bcher-kva.test,192.0.2.204',
  'cname=books.shop.test,www.xn--bcher-kva.test',
  'mx-host=books-mail.shop.test,www.xn--bcher-kva.test,10',
  // dnsmasq has no option for NS or SOA outside a zone of its own, so these are raw.
  'dns-rr=shop.test,2,026e73047465737400',
  `dns-rr=shop.test,6,026e73047465737400026d65047465737400${[1, 2, 3, 4, 5].map((n) => `0000000${n}`).join('')}`,
];

describeWith(dnsmasq, 'dnsmasq (dnsmasq-base)', 'Dns against dnsmasq', () => {
  let child;
  let server;
  const asked = (input) => tested('Dns', { server, ...input });

  beforeAll(async () => {
    const port = await freePort();
    server = `127.0.0.1:${port}`;
    child = spawn(
      dnsmasq,
      [...OPTIONS, `port=${port}`].map((each) => `--${each}`),
      { stdio: 'ignore' },
    );
    await vi.waitFor(
      async () => expect((await asked({ name: 'www.shop.test' })).status).toBe('passed'),
      5000,
    );
  });
  afterAll(() => void child.kill());

  test.each([
    [undefined, 'WWW.shop.test.', []],
    ['A', 'two.shop.test', ['192.0.2.203', '192.0.2.202']],
    ['A', 'alias.shop.test', ['192.0.2.201']],
    ['A', 'many.shop.test', MANY],
    ['AAAA', 'www.shop.test', ['2001:0DB8:0:0:0:0:0:0001']],
    ['CNAME', 'alias.shop.test', ['WWW.Shop.test.']],
    ['MX', 'shop.test', ['10  Mail.shop.test.']],
    ['MX', 'nomail.shop.test', ['0 .']],
    ['TXT', 'shop.test', ['Café 1.']],
    ['TXT', 'shop.test', ['"Café" " 1."']],
    ['NS', 'shop.test', ['ns.test.']],
    ['SRV', '_sip._tcp.shop.test', ['10 5 5060 sip.shop.test']],
    ['PTR', '201.2.0.192.in-addr.arpa', ['www.shop.test']],
    ['PTR', '192.0.2.201', ['www.shop.test']],
    ['PTR', '2001:db8::1', ['www.shop.test']],
    ['CAA', 'shop.test', ['0 issue "ca.test"']],
    ['CAA', 'caps.shop.test', ['0 ISSUE "ca.test;account=AbC"']],
    ['CAA', 'report.shop.test', ['0 iodef https://ca.test/Report.']],
    ['A', 'www.Bücher.test', ['192.0.2.204']],
    ['CNAME', 'books.shop.test', ['www.bücher.test']],
    ['CNAME', 'books.shop.test', ['WWW.BU\u0308CHER.test。']],
    ['CNAME', 'books.shop.test', ['www.xn--bcher-kva.test']],
    ['MX', 'books-mail.shop.test', ['10 www.bücher.test.']],
    ['PTR', '192.0.2.204', ['www.bücher.test']],
    ['SOA', 'shop.test', ['ns.test. me.test. 1 2 3 4 5']],
  ])('passes on %s of %s', async (type, name, answers) => {
    const result = await asked({ name, type, expect: answers });
    expect(result.status, result.summary ?? JSON.stringify(result)).toBe('passed');
  });

  test.each([
    ['A', 'none.shop.test', [], 'there is no such name (NXDOMAIN)'],
    ...['AAAA', 'CNAME', 'MX', 'TXT', 'NS', 'SRV', 'PTR', 'CAA', 'SOA'].map((type) => [
      type,
      'two.shop.test',
      [],
      'the name has no record of this type',
    ]),
    ['A', 'other.test', [], 'the server refused the query (REFUSED)'],
    ['A', 'www.shop.test', ['192.0.2.9'], 'missing "192.0.2.9"; got "192.0.2.201"'],
    [
      'A',
      'two.shop.test',
      ['192.0.2.202'],
      'unexpected "192.0.2.203"; add to expect, or set allow_extra',
    ],
    ['TXT', 'shop.test', ['café 1.'], 'missing "café 1."; got "Café 1."'],
  ])('fails on %s of %s, expecting %j', async (type, name, answers, problem) => {
    expect(await asked({ name, type, expect: answers })).toMatchObject({
      status: 'failed',
      summary: `${name} ${type}: ${problem}`,
    });
  });

  test.each([
    ['caps.shop.test', '0 issue ca.test; account=abc', '0 issue CA.test; account=AbC'],
    ['report.shop.test', '0 iodef https://ca.test/report.', '0 iodef https://ca.test/Report.'],
  ])('the CAA value of %s keeps its capitals', async (name, wanted, answer) => {
    expect(await asked({ name, type: 'CAA', expect: [wanted] })).toMatchObject({
      status: 'failed',
      info: { answers: [answer] },
    });
  });

  test('allow_extra accepts more answers, but not fewer', async () => {
    const input = { name: 'two.shop.test', allow_extra: true };
    expect((await asked({ ...input, expect: ['192.0.2.202'] })).status).toBe('passed');
    expect((await asked({ ...input, expect: ['192.0.2.202', '192.0.2.9'] })).status).toBe('failed');
  });

  test('runs as a command, and is served only as an instance with fixed inputs', async () => {
    const cwd = folderWith({
      'varys.yml': `instances: { web: { check: Dns, input: { name: www.shop.test, server: "${server}", expect: 192.0.2.201 } } }`,
    });
    expect(await varysJson(cwd, `dns --name two.shop.test --server ${server}`)).toMatchObject({
      summary: expect.stringMatching(/^two.shop.test A: 192.0.2.202, 192.0.2.203 in \d+ ms$/),
      figures: [{ name: 'time' }],
    });
    const { get } = await serve(cwd);
    expect((await get('/web')).json.info.answers).toEqual(['192.0.2.201']);
    expect((await get('/web?name=two.shop.test')).status).toBe(400);
    expect((await get(`/Dns?name=two.shop.test&server=${server}`)).status).toBe(404);
  });
});

describe('Dns', () => {
  async function udp(onQuery = () => {}) {
    const socket = createSocket('udp4', (query, { port }) =>
      onQuery(query, (answer) => socket.send(answer, port, '127.0.0.1')),
    );
    await once(socket.bind(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void socket.close());
    return { name: 'shop.test', server: `127.0.0.1:${socket.address().port}` };
  }
  const RECORD = Buffer.from('c00c000100010000003c0004c0000201', 'hex');
  const answerTo = (query) =>
    Buffer.concat([
      query.subarray(0, 2),
      Buffer.from('81800001000100000000', 'hex'),
      query.subarray(12, query.indexOf(0, 12) + 5),
      RECORD,
    ]);

  test('fails on silence', async () => {
    expect(await tested('Dns', { ...(await udp()), timeout_ms: 100 })).toMatchObject({
      status: 'failed',
      summary: 'shop.test A: no answer in 100 ms',
    });
  });

  test('asks again after a lost packet, and warns that it was slow', async () => {
    let count = 0;
    const input = await udp((query, send) => count++ && send(answerTo(query)));
    expect((await tested('Dns', { ...input, timeout_ms: 4000, warn_ms: 1 })).status).toBe(
      'warning',
    );
  });

  test('fails on a closed port', async () => {
    const input = { name: 'shop.test', server: `127.0.0.1:${await freePort()}` };
    expect((await tested('Dns', input)).summary).toBe('shop.test A: no connection to the server');
  });

  test.each([
    { name: '' },
    { name: 'https://shop.test/' },
    { name: 'a..test' },
    { name: '192.0.2.1' },
    { type: 'ANY' },
    { server: 'ns.test' },
    { server: '127.0.0.1:0' },
    { server: '127.0.0.1:65536' },
    { expect: ['www.shop.test'] },
    { expect: ['192.0.2.1'], type: 'AAAA' },
    { expect: ['mail.shop.test'], type: 'MX' },
  ])('refuses %j', async (input) => {
    const given = { ...(await udp()), ...input };
    const { outcome } = execute(dns, given, 'validate');
    expect((await outcome).problems).toMatchObject([{ field: Object.keys(input)[0] }]);
  });

  test.each([
    ['check', { 'checks/mine.ts': checkFile('dns', 'info: () => ({ total: 1 })') }],
    ['instance', { 'varys.yml': 'instances: { dns: { check: Memory } }' }],
    [
      'check under an instance',
      {
        'checks/mine.ts': checkFile(
          'DNS',
          'input: z.object({ total: z.number() }), info: (input) => input',
        ),
        'varys.yml': 'instances: { dns: { check: Dns, input: { total: 1 } } }',
      },
    ],
  ])('gives way to a user’s own %s of that name', async (_, files) => {
    const cwd = folderWith(files);
    expect((await varysJson(cwd, 'dns')).info).toHaveProperty('total');
    expect((await (await serve(cwd)).get('/dns')).json.info).toHaveProperty('total');
  });
});
