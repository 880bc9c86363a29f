// The data of the pages that each lean on one kind of markup.
import { english } from './languages.js';
import { asIfFromDatabase } from './records.js';
import { phrase, sentence } from './text.js';

const words = (random, least, most) => phrase(random, english, least, most);

function list(count, make) {
  return asIfFromDatabase(Array.from({ length: count }, (_, index) => make(index)));
}

export function taskList(random) {
  const tasks = list(60, () => ({
    id: random.between(1, 99_999),
    title: words(random, 3, 7),
    owner: words(random, 2, 2),
    done: random.chance(0.4),
    labels: random.several(0, 3, () => random.pick(english.words)),
  }));
  return { tasks };
}

export function barChart(random) {
  const bars = list(60, () => ({
    label: words(random, 1, 3),
    percent: random.between(1, 100),
    depth: random.between(0, 3),
    colour: `#${random.between(0x100000, 0xffffff).toString(16)}`,
  }));
  return { bars };
}

export function team(random) {
  const members = list(40, () => ({
    id: random.between(1, 99_999),
    name: words(random, 2, 3),
    bio: sentence(random, english),
    role: random.pick(['owner', 'editor', 'guest']),
    featured: random.chance(0.2),
    invited: random.chance(0.3),
  }));
  return { members };
}

/** What a Markdown renderer gives: a typographic quote or dash turns up in one text of three. */
export function renderedMarkdown(random, sectionCount) {
  const text = () => sentence(random, english).replace(/[<>&"]/g, '');
  const word = () => random.pick(english.words);
  const paragraph = () =>
    `<p>${text()} <a href="/wiki/${word()}">${word()}</a> ${text()} <em>${word()}</em> ` +
    `${random.several(2, 5, text).join(' ')}</p>\n`;
  const bullets = () =>
    `<ul>\n${random.several(2, 5, () => `<li>${text()}</li>\n`).join('')}</ul>\n`;
  const code = () => `<pre><code>if (${word()} &lt; 3) ${word()}();\n</code></pre>\n`;
  const section = () =>
    `<h3>${text()}</h3>\n${paragraph()}${random.pick([paragraph, bullets, code])()}`;
  const aside = random.chance(1 / 3) ? `<p>“${text()}” — ${word()}</p>\n` : '';
  return Array.from({ length: sectionCount }, section).join('') + aside;
}

export function blog(random) {
  const posts = list(3, () => ({
    title: words(random, 4, 8),
    author: words(random, 2, 2),
    html: renderedMarkdown(random, 10),
  }));
  return { posts };
}

export function inbox(random) {
  const messages = list(30, () => ({
    id: random.between(1, 99_999),
    sender: words(random, 2, 2),
    subject: words(random, 3, 8),
    unread: random.chance(0.3),
  }));
  return { messages };
}

export function orderForm(random) {
  const countries = list(20, (index) => ({ code: `c${index}`, name: words(random, 1, 2) }));
  const addresses = list(8, (id) => ({
    id,
    name: words(random, 2, 3),
    street: words(random, 2, 4),
    country: random.pick(countries).code,
    notes: sentence(random, english),
    gift: random.chance(0.4),
    locked: random.chance(0.2),
  }));
  return { countries, addresses };
}

export function ledger(random) {
  const rows = list(100, (index) => ({
    year: 1925 + index,
    values: Array.from({ length: 10 }, (_, column) =>
      column % 2 ? random.between(-99_999, 99_999) / 100 : random.between(0, 999_999),
    ),
  }));
  return { rows };
}

/** The shape of Platformatic's SSR benchmark: 2,398 tiles, each placed by its style. */
export function spiral(random) {
  const start = random.between(0, 628) / 100;
  const tiles = list(2398, (index) => {
    const [angle, radius] = [start + index * 0.2, index * 0.15];
    return { x: 480 + Math.cos(angle) * radius, y: 360 + Math.sin(angle) * radius };
  });
  return { tiles };
}

/** The shape of eknkc's SSR benchmark: 1,000 rows of two UUIDs. */
export function uuidTable(random) {
  const digits = (length) =>
    Array.from({ length }, () => random.between(0, 15).toString(16)).join('');
  const uuid = () => [8, 4, 4, 4, 12].map(digits).join('-');
  return { entries: list(1000, () => ({ id: uuid(), name: uuid() })) };
}
