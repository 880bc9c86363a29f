import { render } from 'caribou';
import { expect, test } from 'vitest';
import { valueAxis } from '../src/dashboard/axes.ts';
import { chart } from '../src/dashboard/chart.ts';
import { dayStrip, statusStrip } from '../src/dashboard/strips.ts';
import { ticksIn } from '../src/dashboard/ticks.ts';
import { zone } from '../src/dashboard/times.ts';
import { formatScaled } from '../src/dashboard/units.ts';
import { watchedBy } from '../src/dashboard/watched.ts';

const point = (time, mean, more) => ({ time, mean, min: mean, max: mean, count: 1, ...more });

test.each([
  [48_213_504, 'B', '45.98 MiB'],
  [1023, 'B', '1023 B'],
  [0.5, 'GiB', '512 MiB'],
  [2500, 'KB', '2.5 MB'],
  [0.0042, 's', '4.2 ms'],
  [1500, 'us', '1.5 ms'],
  [5400, 's', '1.5 h'],
  [-172_800, 's', '-2 d'],
  [0, 'ms', '0 ms'],
  [93.456, '%', '93.46%'],
  [8080, undefined, '8080'],
  [2_500_000, undefined, '2.5 M'],
  [2_500_000, 'rows', '2500000 rows'],
])('%d %s reads as %s', (value, unit, text) => {
  expect(formatScaled(value, unit)).toBe(text);
});

test('an axis has round steps in one unit', () => {
  const labels = (value, figure) => valueAxis({ figure, points: [point(0, value)] }).labels.join();
  expect(labels(41, { unit: '%', max: 100 })).toBe('100%,75%,50%,25%,0%');
  expect(labels(3.5 * 2 ** 30, { unit: 'B' })).toBe('4 GiB,3 GiB,2 GiB,1 GiB,0 GiB');
  expect(labels(20, { unit: 'ms', fail: 10_000 })).toBe('20 ms,15 ms,10 ms,5 ms,0 ms');
});

test('an axis holds every value, whatever its size and sign', () => {
  const values = [0, 1e-9, 0.3, 1, 7, 1024, 99_999, 3e12, 1e300].flatMap((each) => [each, -each]);
  for (const unit of [undefined, 'B', 's', '%'])
    for (const one of values)
      for (const other of values) {
        const { low, high } = valueAxis({
          figure: { unit },
          points: [point(0, one), point(1, other)],
        });
        const places = [one, other].map((value) => (value - low) / (high - low));
        expect(
          places.every((place) => place > -1e-9 && place < 1 + 1e-9),
          `${one} and ${other} ${unit}`,
        ).toBe(true);
      }
});

test('a chart breaks its line at a gap, and keeps a spike and a lone value', () => {
  const points = [
    point(0, 10),
    point(100, 20, { max: 90 }),
    point(500, 30, { isAfterGap: true }),
    point(900, 40, { isAfterGap: true }),
    point(1000, 50),
  ];
  const figure = { name: 'used', value: 50, max: 100 };
  const html = render(() => chart({ figure, points }, { from: 0, to: 1000 }));
  expect(html).toContain('class="mean" d="M0.0 90.0L100.0 80.0M900.0 60.0L1000.0 50.0"');
  expect(html).toContain('class="lone" d="M500.0 70.0h0"');
  expect(html).toContain('class="band" d="M0.0 90.0L100.0 10.0L100.0 80.0');
});

test('the strip shows the shortest outage, and unknown time never as up', () => {
  const timeline = [
    { from: 0, to: 1500, isUp: true },
    { from: 1500, to: 1501, isUp: false },
    { from: 1501, to: 2500, isUp: true },
    { from: 4000, to: 90_000, isUp: true },
  ];
  const html = render(() => statusStrip(timeline, { from: 0, to: 90_000 }));
  expect(html.match(/(?<=<rect class=")\w+/g)).toEqual([
    ...['passed', 'failed', 'partial', 'unknown'],
    ...Array(86).fill('passed'),
  ]);
});

const HOUR = 3_600_000;

test("a day's strip tells silenced downtime from the rest, in bars and in words", () => {
  const timeline = [
    { from: 0, to: HOUR, isUp: true },
    { from: HOUR, to: 3 * HOUR, isUp: false },
    { from: 4 * HOUR, to: 24 * HOUR, isUp: true },
  ];
  const hushes = [
    { from: 0, to: 1.75 * HOUR },
    { from: HOUR, to: 1.5 * HOUR },
  ];
  const html = render(() => dayStrip(timeline, { from: 0, to: 24 * HOUR }, hushes));
  expect(html).toContain('21 h up, 1 h 15 min down, 45 min down while silenced, 1 h unknown');
  expect(html.match(/(?<=<path class=")\w+" d="[^"]+/g)).toEqual([
    'passed" d="M0 1H2M8 1H48',
    'hushed" d="M2 1H3',
    'failed" d="M3 1H6',
    'unknown" d="M6 1H8',
  ]);
});

function ticks(name, start, hours, most) {
  const from = Date.parse(start);
  const found = [];
  render(() =>
    zone.provide(name, () => void found.push(...ticksIn({ from, to: from + hours * HOUR }, most))),
  );
  return found;
}

test.each([
  ['Asia/Kolkata', '2026-06-01T17:00Z', 3, '23:00 at 17:30, 2 Jun at 18:30, 01:00 at 19:30'],
  ['Europe/Berlin', '2026-03-29T00:00Z', 3, '01:00 at 00:00, 03:00 at 01:00, 04:00 at 02:00'],
  ['Europe/Berlin', '2026-10-25T00:00Z', 3, '02:00 at 00:00, 02:00 at 01:00, 03:00 at 02:00'],
  ['Europe/Berlin', '2026-10-24T12:00Z', 72, '25 Oct at 22:00, 26 Oct at 23:00, 27 Oct at 23:00'],
  ['America/New_York', '2026-01-15T00:00Z', 2400, '1 Feb at 05:00, 1 Mar at 05:00, 1 Apr at 04:00'],
])('ticks are round in %s from %s for %i hours', (name, start, hours, expected) => {
  const inUtc = ({ time, label }) => `${label} at ${new Date(time).toISOString().slice(11, 16)}`;
  expect(ticks(name, start, hours, 5).map(inUtc).join(', ')).toBe(expected);
});

test('at any range and width, ticks have room and none reads as its neighbour', () => {
  for (const most of [5, 8])
    for (let hours = 1 / 60; hours <= 366 * 24; hours *= 1.2) {
      const labels = ticks('Asia/Kolkata', '2026-06-01T07:13Z', hours, most).map(
        ({ label }) => label,
      );
      expect(labels.length, `${hours} h`).toBeGreaterThanOrEqual(2);
      expect(labels.length, `${hours} h`).toBeLessThanOrEqual(most + 1);
      expect(labels.filter((label, index) => label === labels[index + 1])).toEqual([]);
    }
});

test.each([
  [{ url: 'https://ann:hush@example.org/a?token=hush#b' }, 'url,https://example.org/a'],
  [{ url: 'postgres://ann:hu/s#h@db:5432/shop' }, 'url,postgres://db:5432/shop'],
  [{ url: 'https://example.org:8443/@ann' }, 'url,https://example.org:8443/@ann'],
  [{ address: 'ann:hush@db' }, 'address,db'],
  [{ host: '::1', port: 25, headers: ['hush'], body: 'hush' }, 'host,::1,port,25'],
  [{ url: 'http://[::1]:81/x?mail=a@b.c&token=t' }, 'url,http://[::1]:81/x'],
  [null, ''],
])('%j watches %s', (input, expected) => {
  expect(String(watchedBy({ input }))).toBe(expected);
});

test('the label of a low limit stays above its line, clear of the times', () => {
  const figure = { name: 'time', value: 900, unit: 'ms', warn: 1 };
  const html = render(() => chart({ figure, points: [point(0, 900)] }, { from: 0, to: 1000 }));
  expect(html).toMatch(/<text class="warning"[^>]* dy="-4">warn 1 ms/);
});

test('one slow answer is marked above the scale, and each limit is named', () => {
  const points = [18, 20, 4000, 19, 17].map((mean, index) => point(250 * index, mean));
  const figure = { name: 'time', value: 17, unit: 'ms', warn: 40, fail: 5000 };
  expect(valueAxis({ figure, points }).labels[0]).toBe('40 ms');
  const html = render(() => chart({ figure, points }, { from: 0, to: 1000 }));
  expect(html).toContain('max 4 s · ▲ above the scale · fail 5 s');
  expect(html.match(/(?<=<text class="(?:warning|failed|peak)"[^>]*>)[^<]+/g)).toEqual([
    'warn 40 ms',
    '▲',
  ]);
});
