import type { Printed } from 'caribou';
import { button, form, span, time } from 'caribou/html';
import { formatDuration } from '../duration.ts';
import type { Standing } from '../fleet/standing.ts';
import { horizon } from '../result.ts';

// A sign and a word beside each colour, for those who cannot tell the colours apart.
const SIGNS: Record<Standing, string> = {
  passed: '✓',
  warning: '!',
  failed: '✕',
  error: '?',
  stale: '…',
  collected: '·',
  pending: '○',
  retired: '–',
};

export function sign(standing: Standing): Printed {
  return span(
    { class: ['sign', standing], role: 'img', 'aria-label': standing, title: standing },
    SIGNS[standing],
  );
}

export function badge(standing: Standing, count?: number): Printed {
  return span(
    { class: ['badge', standing] },
    count === undefined ? standing : `${count} ${standing}`,
  );
}

export function ago(timestamp: string): Printed {
  const age = Date.now() - Date.parse(timestamp);
  return time(
    { datetime: timestamp, title: timestamp },
    timestamp > horizon()
      ? `${formatDuration(-age)} in the future`
      : age < 1000
        ? 'just now'
        : `${formatDuration(age)} ago`,
  );
}

export function checkPath(host: string, check: string): string {
  return `/dashboard/check?${new URLSearchParams({ host, check })}`;
}

export function runButton(check: string, label: string): Printed {
  return form({ method: 'post', action: `/dashboard/run/${check}` }, () => button(label));
}
