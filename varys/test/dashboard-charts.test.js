import { render } from 'caribou';
import { expect, test } from 'vitest';
import { statusStrip } from '../src/dashboard/availability.ts';
import { valueAxis } from '../src/dashboard/axes.ts';
import { chart } from '../src/dashboard/chart.ts';
import { formatScaled } from '../src/dashboard/units.ts';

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
