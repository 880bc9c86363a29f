// Each type of input takes a date in its own form, and drops any other.
const DAY = 86_400_000;

function yearText(date: Date): string {
  return String(date.getUTCFullYear()).padStart(4, '0');
}

/** A week belongs to the year that its Thursday is in. */
function weekText(time: number): string {
  const thursday = new Date(time + (3 - ((new Date(time).getUTCDay() + 6) % 7)) * DAY);
  const newYear = new Date(thursday).setUTCMonth(0, 1);
  const week = Math.floor((+thursday - newYear) / (7 * DAY)) + 1;
  return `${yearText(thursday)}-W${String(week).padStart(2, '0')}`;
}

/** Drivers give a column of days as the start of the local day, which in UTC may be the day before. */
function asUtcDay(time: number): number {
  const local = new Date(time);
  if (new Date(time).setHours(0, 0, 0, 0) !== time) return time;
  return new Date(0).setUTCFullYear(local.getFullYear(), local.getMonth(), local.getDate());
}

/** In UTC, like `valueAsDate`, but for local midnight in an input that takes no time of day. */
export function inputDateText(given: number, type: unknown): string {
  const key = `${type}`.toLowerCase();
  const time = key === 'date' || key === 'month' || key === 'week' ? asUtcDay(given) : given;
  const date = new Date(time);
  const stamp = date.toISOString();
  const day = yearText(date) + stamp.slice(-20, -14);
  const clock = stamp.slice(-13, -1).replace(/(?::00)?\.000$/, '');
  if (key === 'date') return day;
  if (key === 'month') return day.slice(0, -3);
  if (key === 'week') return weekText(time);
  if (key === 'time') return clock;
  return key === 'datetime-local' ? `${day}T${clock}` : stamp;
}
