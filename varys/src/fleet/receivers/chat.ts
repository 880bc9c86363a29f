// The formats that people read in a chat.
import { VERSION } from '../../version.ts';
import type { Post } from './http.ts';
import { MANNERS } from './manners.ts';
import { bodyOf, eventOf, LINK_TEXT, type Message, titleOf } from './message.ts';

const LOOKS = {
  failing: { sign: '🔴', color: 'attention', tag: 'red_circle', priority: 4 },
  warning: { sign: '🟡', color: 'warning', tag: 'yellow_circle', priority: 3 },
  recovered: { sign: '🟢', color: 'good', tag: 'green_circle', priority: 3 },
};

const SLACK_ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function slack(message: Message, url: string): Post[] {
  const escaped = (character: string) => SLACK_ENTITIES[character] ?? character;
  const title = `${LOOKS[eventOf(message)].sign} ${titleOf(message, escaped)}`;
  const detail = bodyOf(message, MANNERS.slack.room, escaped);
  const texts: object[] = [title, detail].map((text) => ({
    type: 'plain_text',
    text,
    emoji: false,
  }));
  const link = message.link?.replaceAll('|', '%7C').replace(/[&<>]/g, escaped);
  if (link) texts.push({ type: 'mrkdwn', text: `<${link}|${LINK_TEXT}>`, verbatim: true });
  const body = {
    // With blocks, this is shown only in notifications.
    text: `${title}: ${detail}`,
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
    blocks: texts.map((text) => ({ type: 'section', text })),
  };
  return [{ url, body }];
}

const DISCORD_CONTENT = 2000;
const SUPPRESS_EMBEDS = 4;
/** In the form that Discord's reference asks for. Varys has no address of its own to give. */
const DISCORD_AGENT = `DiscordBot (https://varys.invalid, ${VERSION})`;
/** The webhook was deleted, or its token is wrong. Discord bans an address that keeps asking. */
const DISCORD_GONE = [401, 404];

export function discord(message: Message, address: string): Post[] {
  const url = new URL(address);
  // The address that Discord hands out has no version, and its waits are then in milliseconds.
  url.pathname = url.pathname.replace(/\/api(?:\/v\d+)?\/webhooks\//, '/api/v10/webhooks/');
  // Without it, a message that was not saved is answered as a success.
  url.searchParams.set('wait', 'true');
  const title = titleOf(message, (character) => character.replace(/[\\*_~|`<>[\]@:]/, '\\$&'));
  const link = message.link ? `\n<${message.link}>` : '';
  const around = (detail: string) =>
    `${LOOKS[eventOf(message)].sign} **${title}**\n\`\`\`\n${detail}\n\`\`\`${link}`;
  // Nothing is markup in a code block, but nothing can escape a backtick there.
  const detail = bodyOf(message, DISCORD_CONTENT - around('').length, (character) =>
    character === '`' ? 'ˋ' : character,
  );
  const body = { content: around(detail), allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS };
  return [{ url, body, agent: DISCORD_AGENT, gone: DISCORD_GONE }];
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

export function teams(message: Message, url: string): Post[] {
  const content = {
    $schema: 'http://adaptivecards.io/schemas/adaptive-card.json',
    type: 'AdaptiveCard',
    version: '1.2',
    body: [
      textRun(titleOf(message), { weight: 'bolder', color: LOOKS[eventOf(message)].color }),
      // A text run shows no line break.
      ...bodyOf(message, MANNERS.teams.room)
        .split('\n')
        .map((line) => textRun(line)),
    ],
    actions: message.link && [{ type: 'Action.OpenUrl', title: LINK_TEXT, url: message.link }],
  };
  const card = {
    contentType: 'application/vnd.microsoft.card.adaptive',
    contentUrl: null,
    content,
  };
  return [{ url, body: { type: 'message', attachments: [card] }, statusIn: connectorStatusIn }];
}

/** As JSON, which goes to the server's root, so that no text travels in a header. */
export function ntfy(message: Message, address: string): Post[] {
  const url = new URL(address);
  const path = url.pathname.replace(/\/$/, '').split('/');
  const topic = path.pop();
  url.pathname = `${path.join('/')}/`;
  const { priority, tag } = LOOKS[eventOf(message)];
  const body = {
    topic,
    title: titleOf(message),
    message: bodyOf(message, MANNERS.ntfy.room),
    priority,
    tags: [tag],
    click: message.link,
  };
  return [{ url, body }];
}
