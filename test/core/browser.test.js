import { attr, capture, comment, print, render, renderTag } from 'caribou';
import { doctype, javascript, json } from 'caribou/extended';
import {
  a,
  body,
  div,
  html,
  iframe,
  noscript,
  p,
  select,
  style,
  textarea,
  title,
} from 'caribou/html';
import { markdown } from 'caribou/markdown';
import { svg } from 'caribou/svg';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { hostileText } from '../support/hostile.js';

const ATTACK = '<img src=x onerror=top.hit()><script>top.hit()</script>';
const BREAKOUTS = [
  '',
  '">',
  "'>",
  '-->',
  '--!>',
  '</script>',
  '</style>',
  '</title>',
  '</textarea>',
  '</noscript>',
  '</select>',
];

function everyPlace(text) {
  div({ title: text, class: text, style: { color: text } }, text, () => attr('data-x', text));
  a({ href: text }, 'link');
  iframe({ src: text.startsWith('<') || !text.includes(':') ? 'about:blank' : text });
  title(text);
  textarea(text);
  json(text);
  javascript(JSON.stringify(text));
  markdown(`${text} [a](${text})`);
  const rawText = () => [style(text), comment(text), print(capture(() => style(text)))];
  for (const parent of [div, noscript, select, svg]) parent(rawText);
}

describeInChromium('in Chromium', (newPage) => {
  test('a page of hostile data runs no script', async () => {
    const attacks = [
      ...BREAKOUTS.map((breakout) => breakout + ATTACK),
      ...['javascript:top.hit()', ' JAVA\tSCRIPT:top.hit()', `data:text/html,${ATTACK}`],
    ];
    const page = await newPage();
    await page.route('**/*', (route) => route.abort());
    await page.setContent(
      render(() => {
        javascript('var hits = 0; function hit() { hits++ }');
        attacks.forEach(everyPlace);
      }),
    );
    const found = await page.evaluate(async () => {
      addEventListener(
        'click',
        (event) => event.target.protocol === 'javascript:' || event.preventDefault(),
      );
      for (const link of document.links) link.click();
      await new Promise((resolve) => setTimeout(resolve, 100));
      return { hits: window.hits, images: document.querySelectorAll('[onerror]').length };
    });
    expect(found).toEqual({ hits: 0, images: 0 });
  });

  test('indented and plain pages show the same text, in the same place', async () => {
    const { content } = fc.letrec((tie) => ({
      content: fc.array(
        fc.oneof(
          { maxDepth: 4 },
          fc.oneof(
            fc.constantFrom('word', ' spaced ', '\n'),
            hostileText.map((text) => text.slice(0, 5)),
          ),
          fc.record({
            tag: fc.constantFrom(
              'div',
              'section',
              'blockquote',
              'ul',
              'span',
              'b',
              'pre',
              'x-y',
              'template',
              'dialog',
            ),
            attr: fc.constantFrom(
              {},
              {},
              {},
              { hidden: true },
              { style: 'display:inline' },
              { style: 'white-space:pre' },
            ),
            children: tie('content'),
          }),
          fc.record({
            tag: fc.constantFrom('br', 'hr', 'meta', 'style', 'input'),
            children: fc.constant([]),
          }),
        ),
        { maxLength: 4 },
      ),
    }));
    const block = (item) =>
      typeof item === 'string'
        ? item
        : () => renderTag(item.tag, item.children.map(block), { attr: item.attr });
    const samples = fc.sample(content, { seed: 7, numRuns: 400 });
    const document = () => {
      doctype();
      html(() => body(() => samples.map((items) => div(items.map(block), () => p('end')))));
    };
    const page = await newPage();
    const shown = async (options) => {
      await page.setContent(render(document, options));
      return page.$$eval('body > div', (all) =>
        all.map((each) => [
          each.innerText,
          each.offsetHeight,
          [...each.querySelectorAll('b, input')].map((inline) => inline.offsetLeft),
        ]),
      );
    };
    expect(render(document, { indent: true }).length).toBeGreaterThan(
      render(document).length + 4000,
    );
    expect(await shown({ indent: true })).toEqual(await shown({}));
  });
});
