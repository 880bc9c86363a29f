import { raw } from 'caribou';
import { audit } from 'caribou/audit';
import fc from 'fast-check';
import { serialize } from 'parse5';
import { expect, test } from 'vitest';
import { BrowserParser } from '../../dist/convert/browser-parser.js';
import { runOf } from '../../dist/core/tape/tape.js';
import { ParserState } from '../../dist/stream/parser-state.js';
import { describeInChromium } from '../support/browser.js';
import { roundTrip } from './round-trip.js';

const KEPT = [
  '<select><button><selectedcontent></selectedcontent></button><option><span>a</span><img alt=""></option></select>',
  '<select><div><optgroup><legend>a</legend><option><b>b</b></option></optgroup></div><hr></select>',
  '<p><select><div>a</div></select></p>',
  '<table><tbody><tr><td><select><option><svg><g></g></svg></option></select></td></tr></tbody></table>',
];
const misnested = async (html) =>
  (await audit(() => raw(html))).some(({ code }) => code === 'MISNESTED');

test.each(KEPT)('%s is converted whole, and is not misnested', async (html) => {
  expect(await roundTrip([html])).toEqual([{ html, notes: [] }]);
  expect(await misnested(html)).toBe(false);
});

test.each([
  '<select><input></select>',
  '<select><div><select></select></div></select>',
  '<select><option><option></option></option></select>',
])('%s is misnested', async (html) => {
  expect(await misnested(html)).toBe(true);
});

test('a fallback may not close what is open in a select', () => {
  const after = (html) => new ParserState(undefined, runOf(html));
  expect(after('<select><div><p>').canHold('<option>a</option>')).toBe(false);
  expect(after('<select><div>').canHold('<option>a</option>')).toBe(true);
  expect(after('<ul><li>').canHold('<hr>')).toBe(true);
});

describeInChromium('the content of a select', (openPage) => {
  test('is parsed as Chromium parses it', async () => {
    const names =
      `select select option option optgroup hr input button span div p b a li table tr td
caption textarea svg applet object datalist keygen h1`.split(/\s/);
    const piece = fc.constantFrom(
      'x',
      '<input type="hidden">',
      ...names.flatMap((name) => [`<${name}>`, `<${name}>`, `</${name}>`]),
    );
    const pieces = (maxLength) => fc.array(piece, { maxLength }).map((list) => list.join(''));
    const pages = fc
      .sample(fc.tuple(pieces(3), pieces(9)), { seed: 21, numRuns: 5000 })
      .map(([before, inside]) => `<!DOCTYPE html><body>${before}<select>${inside}`);
    const page = await openPage();
    const bodies = await page.evaluate(
      (all) => all.map((html) => new DOMParser().parseFromString(html, 'text/html').body.innerHTML),
      pages,
    );
    const differing = pages
      .map((html, index) => ({
        html,
        chromium: bodies[index],
        own: serialize(BrowserParser.parse(html).childNodes[1].childNodes[1]),
      }))
      .filter(({ chromium, own }) => chromium !== own);
    expect(differing.slice(0, 5)).toEqual([]);
  });
});
