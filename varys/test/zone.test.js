import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isTimeZone } from '../src/config/zone.ts';
import { folderWith, varys, varysJson } from './support/varys.js';

const PARIS = '/usr/share/zoneinfo/Europe/Paris';
const files = folderWith();
symlinkSync(PARIS, join(files, 'link'));
copyFileSync(PARIS, join(files, 'copy'));

const WINDOW = "silences: { from: '00:00', to: '24:00' }";
const CRON = "instances: { mem: { check: Memory, schedule: '0 0 1 7 *', deadline: 5s } }";
const withZone = (TZ) => ({ env: { ...process.env, TZ } });
const clockAt = (time, timeZone) =>
  new Date(time).toLocaleTimeString('en-GB', { timeZone, timeStyle: 'short' });

test.concurrent.for([
  [PARIS, 'Europe/Paris'],
  [`:${join(files, 'link')}`, 'Europe/Paris'],
  [':Australia/Sydney', 'Australia/Sydney'],
  ['JST-9', 'Asia/Tokyo'],
  ['<+03>-3', 'Europe/Istanbul'],
  ['GMT+3', 'America/Sao_Paulo'],
])('with TZ=%s, windows and cron keep the time of %s', async ([TZ, zone], { expect }) => {
  const cwd = folderWith({ 'varys.yml': `${WINDOW}\n${CRON}` });
  const [{ stale_at }] = await varysJson(cwd, 'run', withZone(TZ));
  const [{ until }] = await varysJson(cwd, 'silence list', withZone(TZ));
  expect([clockAt(until, zone), clockAt(stale_at, zone)]).toEqual(['00:00', '00:00']);
});

test.concurrent.for([
  [join(files, 'copy'), WINDOW],
  ['CET-1CEST,M3.5.0,M10.5.0/3', CRON],
  ['IST-5:30', WINDOW],
  ['BST', WINDOW],
  ['Europe/Pariss', CRON],
])('TZ=%s is refused where it counts', async ([TZ, text], { expect }) => {
  expect(await varys(folderWith({ 'varys.yml': text }), 'run', withZone(TZ))).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/varys.yml:1:.*cannot be told from TZ=.*Set TZ to a name/),
  });
});

test('TZ does not count for an interval, or a window that names its zone', async () => {
  const cwd = folderWith({
    'varys.yml': `silences: { from: '00:00', to: '24:00', time_zone: Asia/Kolkata }
instances: { mem: { check: Memory, schedule: 1m } }`,
  });
  const [{ until }] = await varysJson(cwd, 'silence list', withZone('BST'));
  expect(until).toContain('T18:30');
});

test('an empty TZ is UTC where the system is, and is refused elsewhere', async () => {
  const cwd = folderWith({ 'varys.yml': WINDOW });
  const [empty, unset] = await Promise.all(
    ['', undefined].map((TZ) => varys(cwd, 'silence list', withZone(TZ))),
  );
  if (empty.status) expect(empty.stderr).toContain('cannot be told from TZ=""');
  else expect(empty.stdout).toBe(unset.stdout);
});

test('an abbreviation is no zone, unless it has one meaning', async () => {
  expect(['BST', 'ist', 'CST', 'PST', 'EST', 'AST', 'ART', 'CEST'].filter(isTimeZone)).toEqual([]);
  expect(['UTC', 'GMT', 'CET', 'Japan', 'EST5EDT', 'Etc/GMT-9'].every(isTimeZone)).toBe(true);
  for (const text of [
    'dashboard: { time_zone: BST }',
    "silences: { from: '01:00', to: '02:00', time_zone: BST }",
  ])
    expect((await varys(folderWith({ 'varys.yml': text }), 'run')).stderr).toMatch(
      /varys.yml:1:.*time_zone: expected a time zone such as/,
    );
});
