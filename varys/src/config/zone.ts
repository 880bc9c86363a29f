// Time zones by name. One that cannot be told for sure is refused, and never replaced by another.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { VarysError } from '../errors.ts';

const DAY = 86_400_000;
const SYSTEM_FILE = '/etc/localtime';
/** Intl takes these for one of their meanings: BST for Dhaka, and EST for Panama. */
const AMBIGUOUS = /^(?!GMT|UCT|[CEMW]ET)[a-z]{2}T$/i;

export const ZONE_HINT =
  'expected a time zone such as Europe/Paris or UTC. An abbreviation such as BST may mean several';

const clocks = new Map<string, Intl.DateTimeFormat>();

function millisecondsOf([, sign, hours, minutes]: readonly (string | undefined)[]): number {
  return (sign === '-' ? -1 : 1) * (Number(hours ?? 0) * 60 + Number(minutes ?? 0)) * 60_000;
}

/** How far a zone's clocks are ahead of UTC. Throws for a zone that is unknown. */
export function offsetAt(time: number, timeZone: string): number {
  const clock =
    clocks.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  clocks.set(timeZone, clock);
  return millisecondsOf(/GMT([+-])(\d\d):(\d\d)/.exec(clock.format(time)) ?? []);
}

export function isTimeZone(name: string): boolean {
  try {
    offsetAt(0, name);
    return !AMBIGUOUS.test(name);
  } catch {
    return false;
  }
}

/** The times, in order, at which the clocks show `wall`: one, two, or none if they skip it. */
export function timesShowing(wall: number, zone: string): number[] {
  return [wall - DAY, wall + DAY]
    .map((near) => wall - offsetAt(near, zone))
    .filter((time) => time + offsetAt(time, zone) === wall);
}

/** When the clocks first show `wall`, or would have if they had not skipped it. */
export function timeShowing(wall: number, zone: string): number {
  return timesShowing(wall, zone)[0] ?? wall - offsetAt(wall - DAY, zone);
}

/** A zone's file holds no name, and in a container another zone may be mounted over it. */
function confirmed(name: string | undefined): string | undefined {
  if (!name || !isTimeZone(name)) return undefined;
  const shown = /^([+-])(\d\d)(\d\d)$/m.exec(String(spawnSync('date', ['+%z']).stdout));
  return !shown || millisecondsOf(shown) === offsetAt(Date.now(), name) ? name : undefined;
}

function nameOfFile(path: string): string | undefined {
  if (!existsSync(path)) return path === SYSTEM_FILE ? 'UTC' : undefined;
  return /\/zoneinfo[^/]*\/(?:posix\/)?(.+)/.exec(realpathSync(path))?.[1];
}

/** Node follows only a TZ that is a name. With any other it drops daylight saving, or takes UTC. */
function zoneFor(setting: string | undefined): string | undefined {
  if (setting === undefined) return confirmed(Intl.DateTimeFormat().resolvedOptions().timeZone);
  // To the system an empty TZ is UTC, but it may be meant as not set.
  if (!setting) return /^(?:Etc\/)?UTC$/.test(nameOfFile(SYSTEM_FILE) ?? '') ? 'UTC' : undefined;
  if (setting.startsWith('/')) return confirmed(nameOfFile(setting));
  // POSIX counts hours to the west, as in JST-9, and so do the zones under Etc.
  const [, sign, hours] = /^(?:[a-z]{3,}|<[\w+-]+>)([+-]?)(\d\d?)(?::00)?$/i.exec(setting) ?? [];
  const name = hours ? `Etc/GMT${sign || '+'}${Number(hours)}` : setting.replace(/^posix\//, '');
  return isTimeZone(name) ? name : undefined;
}

const machineZones = new Map<string | undefined, string | undefined>();

export function machineZone(): string {
  const { TZ } = process.env;
  const zone = machineZones.get(TZ) ?? zoneFor(TZ?.replace(/^:/, ''));
  machineZones.set(TZ, zone);
  if (zone) return zone;
  const source = TZ === undefined ? SYSTEM_FILE : `TZ=${JSON.stringify(TZ)}`;
  throw new VarysError(
    `this machine's time zone cannot be told from ${source}. Set TZ to a name such as Europe/Paris or UTC`,
  );
}
