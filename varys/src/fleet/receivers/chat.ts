// The formats that show people one message for each notice.
import type { Post } from './http.ts';
import type { Notice } from './notice.ts';
import { detailOf, titleOf } from './text.ts';

const LOOKS = {
  failing: { sign: '🔴', color: 'attention', tag: 'red_circle', priority: 4 },
  warning: { sign: '🟡', color: 'warning', tag: 'yellow_circle', priority: 3 },
  recovered: { sign: '🟢', color: 'good', tag: 'green_circle', priority: 3 },
};

const SLACK_ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function slack(notice: Notice, url: string): Post[] {
  const escaped = (character: string) => SLACK_ENTITIES[character] ?? character;
  const title = `${LOOKS[notice.event].sign} ${titleOf(notice, escaped)}`;
  const detail = detailOf(notice, 3000, escaped);
  const body = {
    // With blocks, this is shown only in notifications.
    text: `${title}: ${detail}`,
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
    blocks: [title, detail].map((text) => ({
      type: 'section',
      text: { type: 'plain_text', text, emoji: false },
    })),
  };
  return [{ url, body }];
}

const DISCORD_CONTENT = 2000;
const SUPPRESS_EMBEDS = 4;

export function discord(notice: Notice, address: string): Post[] {
  const url = new URL(address);
  // Without it, a message that was not saved is answered as a success.
  url.searchParams.set('wait', 'true');
  const title = titleOf(notice, (character) => character.replace(/[\\*_~|`<>[\]@:]/, '\\$&'));
  const around = (detail: string) =>
    `${LOOKS[notice.event].sign} **${title}**\n\`\`\`\n${detail}\n\`\`\``;
  // Nothing is markup in a code block, but nothing can escape a backtick there.
  const detail = detailOf(notice, DISCORD_CONTENT - around('').length, (character) =>
    character === '`' ? 'ˋ' : character,
  );
  const body = { content: around(detail), allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS };
  return [{ url, body }];
}

/** A text run knows no Markdown, but Teams looks in it for <at> and {{DATE()}}. */
function textRun(text: string, style?: object): object {
  const inert = text
    .replaceAll('<', '‹')
    .replaceAll('>', '›')
    .replace(/\{(?=\{)/g, '{ ');
  return { type: 'RichTextBlock', inlines: [{ type: 'TextRun', text: inert, ...style }] };
}

/** Connectors, unlike workflows, answer 200 to everything. */
function connectorStatusIn(answer: string): number | undefined {
  const status = /returned HTTP error (\d{3})/i.exec(answer)?.[1];
  if (status) return Number(status);
  return /delivery failed/i.test(answer) ? 502 : undefined;
}

export function teams(notice: Notice, url: string): Post[] {
  const content = {
    $schema: 'http://adaptivecards.io/schemas/adaptive-card.json',
    type: 'AdaptiveCard',
    version: '1.2',
    body: [
      textRun(titleOf(notice), { weight: 'bolder', color: LOOKS[notice.event].color }),
      textRun(detailOf(notice)),
    ],
  };
  const card = {
    contentType: 'application/vnd.microsoft.card.adaptive',
    contentUrl: null,
    content,
  };
  return [{ url, body: { type: 'message', attachments: [card] }, statusIn: connectorStatusIn }];
}

/** As JSON, which goes to the server's root, so that no text travels in a header. */
export function ntfy(notice: Notice, address: string): Post[] {
  const url = new URL(address);
  const path = url.pathname.replace(/\/$/, '').split('/');
  const topic = path.pop();
  url.pathname = `${path.join('/')}/`;
  const { priority, tag } = LOOKS[notice.event];
  const body = { topic, title: titleOf(notice), message: detailOf(notice), priority, tags: [tag] };
  return [{ url, body }];
}
