// Times each guard on hostile text of 100 kB and of 1 MB. A ratio near 10 is linear.
// An argument picks the cases whose name holds it.
import { attr, CaribouError, comment, render, renderTag, Template } from 'caribou';
import { cdata, javascript, json } from 'caribou/extended';
import { a, div, img, meta, noscript, style } from 'caribou/html';
import { markdown } from 'caribou/markdown';
import { formatEnvironment, readEnvironment } from './lib/environment.js';
import { formatNumber, formatTable } from './lib/table.js';

const SIZES = [100_000, 1_000_000];

const repeated =
  (unit, start = '', end = '') =>
  (size) =>
    start + unit.repeat(size / unit.length) + end;
const numbered = (item) => (size) =>
  Array.from({ length: size / item(10_000).length }, (_, index) => item(10_000 + index)).join('');

const styleValue = (color) => div({ style: { color } });
const addedStyle = (text) => div({ style: text }, () => attr('+style', text.replaceAll('a', 'b')));
const link = (href) => a({ href });
const refresh = (content) => meta({ 'http-equiv': 'refresh', content });
const richMarkdown = (text) => markdown(text, { linkify: true, typographer: true });
const classes = numbered((index) => `c${index} `);

const CASES = [
  ['text', repeated('<&é'), div],
  ['attribute, then attr', repeated('"&a'), (title) => div({ title }, () => attr('id', 1))],
  ['style: open strings', repeated('"\\'), styleValue],
  ['style: brackets', repeated('(['), styleValue],
  ['style: comments', repeated('/* '), styleValue],
  ['style: urls', repeated('url( '), styleValue],
  ['style: escapes', repeated('\\61', '', '('), styleValue],
  ['style: spaces', repeated(' ', 'url(', '!'), styleValue],
  ['+style: open strings', repeated('"\\'), addedStyle],
  ['+style: declarations', numbered((index) => `a${index}:0;`), addedStyle],
  ['+style: !important', numbered((index) => `a${index}:0!important;`), addedStyle],
  ['+class: at once', classes, (text) => div({ class: text }, () => attr('+class', text))],
  [
    '+class: one by one',
    classes,
    (text) =>
      div(() => {
        for (const name of text.split(' ')) attr('+class', name);
      }),
  ],
  [
    'live classes',
    classes,
    (text) => div({ class: text }, (attrs) => Object.keys(attrs.class).length),
  ],
  ['URL: controls', repeated('\t \x01'), link],
  ['URL: data', repeated(' ', 'data:'), link],
  ['URL: media type', repeated('a', 'data:video/'), (src) => img({ src })],
  ['srcset', repeated('data:, '), (srcset) => img({ srcset })],
  ['refresh: spaces', repeated(' ', '0', 'x'), refresh],
  ['refresh: digits', repeated('1.'), refresh],
  [
    'animation',
    repeated('j;'),
    (values) => renderTag('animate', null, { attr: { attributeName: 'href', values } }),
  ],
  ['script', repeated('<!--</scrip'), javascript],
  ['JSON', repeated('</\u2028'), json],
  ['style element', repeated('</styl<a'), (text) => noscript(() => style(text))],
  ['comment', repeated('--!-'), comment],
  ['XML comment', repeated('-'), comment, { format: 'xml' }],
  ['CDATA', repeated(']]>]'), cdata, { format: 'xml' }],
  ['tag name', repeated('a'), renderTag],
  ['template name', repeated('../'), (name) => new Template().render(name)],
  ['Markdown: brackets', repeated('[a]('), markdown],
  [
    'Markdown: references',
    (size) => `[a]: /${'a'.repeat(size / 2)}\n\n${'[a] '.repeat(size / 8)}`,
    markdown,
  ],
  ['Markdown: emphasis', repeated('*a _'), markdown],
  ['Markdown: backticks', repeated('`a``'), markdown],
  ['Markdown: links', repeated('http://a.co '), richMarkdown],
  ['Markdown: schemes', repeated('a://'), richMarkdown],
  ['Markdown: addresses', repeated('a@'), richMarkdown],
  ['Markdown: quotes', repeated('"a\' '), richMarkdown],
];

function milliseconds(print, text, options) {
  const start = process.cpuUsage();
  try {
    render(() => void print(text), options);
  } catch (error) {
    // A refusal is an answer too.
    if (!(error instanceof CaribouError)) throw error;
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const rows = CASES.filter(([name]) => name.includes(process.argv[2] ?? '')).map(
  ([name, make, print, options]) => {
    const [small, large] = SIZES.map(make).map((text) =>
      Math.min(...[1, 2, 3].map(() => milliseconds(print, text, options))),
    );
    return [name, formatNumber(small, 2), formatNumber(large, 2), formatNumber(large / small, 1)];
  },
);

console.log(formatEnvironment(readEnvironment(['caribou'])));
console.log(
  `\nCPU time, the best of three.\n\n${formatTable([['input', '100 kB, ms', '1 MB, ms', 'ratio'], ...rows])}`,
);
