import { expect, test } from 'vitest';
import { closingTime, parseDays, parseTimeOfDay } from '../src/config/window.ts';

const QUARTER = 900_000;

/** The stretches in which a window is open, over three days. */
function openings(zone, times, firstDay, days) {
  const [from, to] = times.split('-').map(parseTimeOfDay);
  const window = { zone, from, to, days: days ? parseDays(days) : [] };
  const found = new Map();
  for (let count = 0; count < 3 * 96; count++) {
    const now = Date.parse(firstDay) + count * QUARTER;
    const end = closingTime(window, now);
    if (end && !found.has(end)) found.set(end, now);
  }
  const text = (time) => new Date(time).toISOString().slice(8, 16);
  return [...found].map(([end, start]) => `${text(start)} ${text(end)}`);
}

test.each([
  [
    'past midnight belongs to its first day',
    'UTC',
    '22:00-02:00',
    '2030-01-04',
    'fri',
    '04T22:00 05T02:00',
  ],
  ['a whole day', 'Asia/Kathmandu', '0:00-24:00', '2030-01-04', 'Saturday', '04T18:15 05T18:15'],
  ['up to midnight', 'America/St_Johns', '23:00-00:00', '2030-01-04', 'fri', '05T02:30 05T03:30'],
  ['a short night', 'Europe/Paris', '22:00-06:00', '2030-03-30', 'sat', '30T21:00 31T04:00'],
  ['a long night', 'Europe/Paris', '22:00-06:00', '2030-10-26', 'sat', '26T20:00 27T05:00'],
  ['a skipped start', 'America/New_York', '02:00-03:00', '2030-03-09', 'sun', '10T07:00 10T08:00'],
  ['a skipped end', 'America/New_York', '01:00-02:30', '2030-03-09', 'sun', '10T06:00 10T07:30'],
  ['a repeated hour', 'America/New_York', '01:00-01:30', '2030-11-02', 'sun', '03T05:00 03T06:30'],
])('%s', (_, zone, times, firstDay, days, expected) => {
  expect(openings(zone, times, firstDay, days)).toEqual([expected]);
});

test('with no days it opens daily, by the local clock', () => {
  expect(openings('Europe/London', '09:00-10:00', '2030-03-29')).toEqual([
    '29T09:00 29T10:00',
    '30T09:00 30T10:00',
    '31T08:00 31T09:00',
  ]);
});

test('days may wrap round the week, and are never guessed', () => {
  expect(parseDays('fri-mon')).toEqual([5, 6, 0, 1]);
  for (const text of ['', 's', '1', 'mon-', 'mon-tue-wed', 'mon,tue'])
    expect(parseDays(text)).toBeUndefined();
});
