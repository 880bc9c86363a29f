import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../test/support/http.js';
import { deliver, identityOf, nameOf } from '../src/fleet/receivers/index.ts';
import { notice } from './support/notices.js';
import { HTTP_FORMATS, ROUTING_KEY, service, TOKEN } from './support/services.js';

const ACCEPTED = { kind: 'accepted' };
const MARKUP =
  '<!channel> <@U1> @everyone <at>Ops</at> [a](https://example.com) *b* ``` {{DATE(2020-01-01T00:00:00Z)}} &amp;';

async function sent(format, ...args) {
  const { receiver, requests } = await service(format);
  expect(await deliver(receiver, notice(...args))).toEqual(ACCEPTED);
  return requests[0];
}

describe.each(HTTP_FORMATS)('%s', (format) => {
  test('says who is failing, and why', async () => {
    const body = JSON.stringify((await sent(format, 'failing')).body);
    expect(body).toContain('One on a is failing');
    expect(body).toContain('disk 97%');
  });

  test('keeps within its limits, whatever the text', async () => {
    const { receiver } = await service(format);
    for (const piece of ['x', '&', '"', '`', '*', '{', '界', '😀', '\ud83d', '\0', ' ', MARKUP]) {
      for (const count of [0, 1001, 3000, 20_000]) {
        const summary = piece.repeat(count).slice(0, 20_000);
        const host = `h${piece.repeat(254)}`.slice(0, 255);
        for (const each of count ? ['failing'] : ['failing', 'warning', 'recovered'])
          expect(await deliver(receiver, notice(each, { summary, host })), piece).toEqual(ACCEPTED);
      }
    }
  });

  test('a refusal gives the reason, without the tokens that it quotes', async () => {
    const echo = ({ url, headers }, text) => [
      403,
      `no\r\n\x1b[2J entry ${url} ${encodeURIComponent(url)} ${headers.authorization} ${text.slice(0, 60)}`,
    ];
    const { receiver } = await service(format, [echo]);
    const headers = { Authorization: 'Bearer abcdefgh/ijklmnop' };
    const { kind, reason } = await deliver({ ...receiver, headers }, notice('failing'));
    expect(kind).toBe('retry');
    expect(reason).toMatch(/^status 403: no \[2J entry .*\(hidden\)/);
    for (const secret of [TOKEN, ROUTING_KEY, 'abcdefgh', 'ijklmnop'])
      expect(reason + nameOf(receiver)).not.toContain(secret);
  });
});

test('json sends a notice as it was stored, under the released identity', async () => {
  const { receiver, requests } = await service('json');
  const { format, ...released } = receiver;
  const stored = notice('failing');
  await deliver(released, stored);
  expect(Object.keys(stored).join()).toBe('id,event,host,check,failures,text,result');
  expect(requests).toMatchObject([{ body: stored, headers: { 'idempotency-key': stored.id } }]);
  expect(identityOf(released)).toBe(released.webhook);
});

describe("a check's output stays text", () => {
  const fields = { summary: MARKUP, host: '@here_*x*' };

  test('in Slack', async () => {
    const { body } = await sent('slack', 'failing', fields);
    expect(body).toMatchObject({ mrkdwn: false, unfurl_links: false });
    expect(body.blocks.map(({ text }) => text.type)).toEqual(['plain_text', 'plain_text']);
    expect(body.blocks[1].text.text).toMatch(/^&lt;!channel&gt; .* &amp;amp;$/);
  });

  test('in Discord', async () => {
    const { body, url } = await sent('discord', 'failing', fields);
    expect(body).toMatchObject({ allowed_mentions: { parse: [] }, flags: 4 });
    expect(body.content.split('```')).toEqual([
      '🔴 **One on \\@here\\_\\*x\\* is failing**\n',
      `\n${MARKUP.replaceAll('`', 'ˋ')}\n`,
      '',
    ]);
    expect(url).toMatch(/\?wait=true$/);
  });

  test('in Teams', async () => {
    const { body } = await sent('teams', 'failing', fields);
    const { text } = body.attachments[0].content.body[1].inlines[0];
    expect(text).toContain('‹at›Ops‹/at› [a](https://example.com) *b* ``` { {DATE');
  });

  test('in ntfy', async () => {
    const summary = `${MARKUP}\r\nClick: https://example.com`;
    const { body, headers } = await sent('ntfy', 'failing', { summary });
    expect(body.message).toBe(`${MARKUP} Click: https://example.com`);
    expect(headers.click).toBeUndefined();
  });
});

test('PagerDuty has one incident for each host, check and level, until it ends', async () => {
  const { receiver, open } = await service('pagerduty');
  const after = async (...args) => {
    expect(await deliver(receiver, notice(...args))).toEqual(ACCEPTED);
    return [...open.values()].map(({ source, severity }) => `${source} ${severity}`);
  };
  expect(await after('warning')).toEqual(['a warning']);
  expect(await after('failing', {}, { was: 'warning' })).toEqual(['a critical']);
  expect(await after('failing', { summary: 'worse' }, { repeat: true })).toEqual(['a critical']);
  expect(await after('failing', { host: 'b' })).toEqual(['a critical', 'b critical']);
  expect(await after('warning', {}, { was: 'failing' })).toEqual(['b critical', 'a warning']);
  expect(await after('recovered')).toEqual(['b critical']);
  expect(await after('recovered', { host: 'b' }, { silent: true })).toEqual(['b critical']);
  expect(await after('recovered', { host: 'b' }, { retired: true })).toEqual([]);
});

const CONNECTOR = 'Microsoft Teams endpoint returned HTTP error';
test.each([
  ['slack', [429, 'rate_limited', { 'retry-after': '30' }], { kind: 'retry', after: 30_000 }],
  ['slack', [400, 'invalid_payload'], { kind: 'refused', reason: 'status 400: invalid_payload' }],
  ['slack', [410, 'channel_is_archived'], { kind: 'retry', after: undefined }],
  ['discord', [429, '{"retry_after": 0.25}'], { kind: 'retry', after: 250 }],
  ['teams', [200, '1'], ACCEPTED],
  ['teams', [200, `${CONNECTOR} 429`], { kind: 'retry' }],
  ['teams', [200, `${CONNECTOR} 413`], { kind: 'refused' }],
  ['ntfy', [429, '', { 'retry-after': '86400' }], { after: 3_600_000, reason: 'status 429' }],
  ['pagerduty', [503, '', { 'retry-after': 'Sun, 06 Nov 1994 08:49:37 GMT' }], { after: 0 }],
  ['json', [429, '', { 'retry-after': 'soon' }], { kind: 'retry', after: undefined }],
  ['json', [302, '', { location: '/elsewhere' }], { kind: 'retry', reason: 'status 302' }],
  ['json', [502, '<h1>Down</h1>', { 'content-type': 'text/html' }], { reason: 'status 502: Down' }],
])('%s answering %j', async (format, answer, outcome) => {
  const { receiver } = await service(format, [answer]);
  expect(await deliver(receiver, notice('failing'))).toMatchObject(outcome);
});

test('an answer that never ends is cut short, and a dropped connection is tried again', async () => {
  const { origin, close } = await listen(
    createServer((request, response) =>
      request.url === '/drop'
        ? request.socket.destroy()
        : response.writeHead(500).write('word '.repeat(10_000)),
    ),
  );
  onTestFinished(close);
  const outcomeAt = (path) => deliver({ webhook: origin + path, headers: {} }, notice('failing'));
  expect((await outcomeAt('/')).reason).toMatch(/^status 500: [word ]{300,400}…$/);
  expect(await outcomeAt('/drop')).toEqual({ kind: 'retry', reason: 'socket hang up' });
});

test.each(['api', 'api/v6', 'api/v10'])(
  "Discord's wait is read rightly under /%s",
  async (base) => {
    const tooFast = ({ url }) => [
      429,
      '',
      { 'retry-after': /^\/api\/v10\/webhooks/.test(url) ? '1.5' : '1500' },
    ];
    const { receiver } = await service('discord', [tooFast]);
    const webhook = receiver.webhook.replace('api', base);
    expect(await deliver({ ...receiver, webhook }, notice('failing'))).toMatchObject({
      after: 1500,
    });
  },
);
