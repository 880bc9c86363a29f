// The formats that keep an incident open until they are told that it is over. Neither can change
// an open incident's severity, so a warning and a failure are two incidents.
import { hash } from 'node:crypto';
import type { Post } from './http.ts';
import type { Level, Notice } from './notice.ts';
import type { Receiver } from './schema.ts';
import { detailOf, lineOf, titleOf } from './text.ts';

const SEVERITY = { failing: 'critical', warning: 'warning' };

export function pagerduty(notice: Notice, url: string, { routing_key }: Receiver): Post[] {
  const { event, host, check, failures, was, silent, result } = notice;
  const postFor = (event_action: string, level: Level, payload?: object): Post => {
    const dedup_key = `varys-${hash('sha256', JSON.stringify([host, silent ? '' : check, level]))}`;
    return { url, body: { routing_key, event_action, dedup_key, payload } };
  };
  // Both, in case a notice between was given up. An unknown key is ignored.
  if (event === 'recovered') return [postFor('resolve', 'failing'), postFor('resolve', 'warning')];
  const detail = detailOf(notice);
  const trigger = postFor('trigger', event, {
    summary: lineOf(`${titleOf(notice)}: ${detail}`, 1024),
    source: lineOf(host, 255),
    severity: SEVERITY[event],
    timestamp: result.timestamp,
    component: silent ? undefined : check,
    custom_details: { detail, failures, status: result.status },
  });
  return was && was !== event ? [trigger, postFor('resolve', was)] : [trigger];
}

/** Alertmanager's own five minutes would end an alert between two runs from an hourly cron job. */
const LEASE = 90 * 60_000;
/** It ignores an end that is still to come by its clock, if it knows of a later one. */
const CLOCK_SKEW = 60_000;
const ALERTS_PATH = '/api/v2/alerts';

export function alertmanager(notice: Notice, address: string): Post[] {
  const { event, host, check, silent, result } = notice;
  const url = new URL(address);
  const path = url.pathname.replace(/\/$/, '');
  url.pathname = path.endsWith(ALERTS_PATH) ? path : path + ALERTS_PATH;
  const now = Date.now();
  const alertFor = (level: Level, end: number) => ({
    // These identify the alert, so nothing that varies from run to run is among them.
    labels: {
      alertname: silent ? 'Silent host' : check,
      instance: host,
      job: 'varys',
      severity: SEVERITY[level],
    },
    annotations: { summary: titleOf(notice), description: detailOf(notice) },
    // A start after the end is refused, and the clock may have gone back since the run.
    startsAt: new Date(Math.min(Date.parse(result.timestamp), now, end)).toISOString(),
    endsAt: new Date(end).toISOString(),
  });
  const ended = event === 'recovered' ? (notice.was ?? 'failing') : notice.was;
  const body = ended && ended !== event ? [alertFor(ended, now - CLOCK_SKEW)] : [];
  if (event !== 'recovered')
    body.push(alertFor(event, Math.max(now + LEASE, Date.parse(result.stale_at ?? '') || 0)));
  return [{ url, body }];
}
