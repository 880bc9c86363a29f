// What an alert decides to say, as results come and time passes. Nothing here sends.
import { newsIn } from '../checks/builtin/push.ts';
import type { Alert } from '../config/schema.ts';
import { idAt } from '../ids.ts';
import { isFailure, type Result } from '../result.ts';
import { type AlertState, QUIET, type Unsent } from './alert-state.ts';
import { HEARTBEAT } from './heartbeats.ts';
import {
  type Circumstances,
  type Level,
  type Notice,
  noticeOf,
  refreshIntervalOf,
  retirementNotice,
} from './receivers/index.ts';

const MOST_UNSENT = 20;

/** An alert, as it applies to one instance or host. */
export type Rules = Alert & {
  readonly instanceTags?: readonly string[];
  readonly isOfJob?: boolean;
};

function openLevel({ isFiring, isWarning }: AlertState): Level | undefined {
  if (!isFiring) return undefined;
  return isWarning ? 'warning' : 'failing';
}

function circumstances({ opened }: AlertState, check: string, was?: Level): Circumstances {
  return { ...(check === HEARTBEAT && { silent: true }), ...(was && { was }), ...opened };
}

function withNotice({ unsent }: AlertState, notice: Notice): Unsent[] {
  const all = [...unsent, notice];
  // Of a check that flaps while nobody listens, the first news and the latest matter.
  if (all.length > MOST_UNSENT) {
    const older = all.slice(0, -1);
    const index = older.findIndex((_, at) => at && older[at - 1]?.event === older[at + 1]?.event);
    // What is dropped leads back to where it began, so that each notice follows from the last.
    all.splice(Math.max(1, index), index > 0 ? 2 : 3);
  }
  return all;
}

function ended(state: AlertState, recovery: Notice): AlertState {
  const unsent = state.isFiring ? withNotice(state, recovery) : state.unsent;
  const { tries, blame, isRefused } = state;
  return { ...QUIET, unsent, tries, blame, isRefused };
}

/** No result will come again. */
export function retired(state: AlertState, host: string, check: string): AlertState {
  const how = circumstances(state, check, state.isWarning ? 'warning' : undefined);
  return ended(state, retirementNotice(host, check, state.failures, how));
}

/** The level that the results so far call for, if it is news to the receiver. */
function newLevel(
  state: AlertState,
  last: Result,
  { after, warnings, isOfJob }: Rules,
): Level | undefined {
  const open = openLevel(state);
  const level = isFailure(last.status) ? 'failing' : 'warning';
  // A late job has had its grace.
  const isLate = isOfJob && Object(last.info).late === true;
  const isEarned =
    level === 'failing'
      ? state.failures >= after || isLate
      : warnings && (open === 'failing' || state.troubles >= after);
  return isEarned && (level !== open || state.isInherited) ? level : undefined;
}

function repeated(state: AlertState, last: Result, alert: Alert, isSilenced: boolean): AlertState {
  const open = openLevel(state);
  // While the receiver has yet to take a notice, another would only pile up.
  if (!open || state.unsent.some(({ reached }) => !reached)) return state;
  const now = Date.now();
  const isStillFailing = open === 'failing' && isFailure(last.status);
  // A receiver that forgets would take a silence for a recovery.
  const intervals = [refreshIntervalOf(alert), isStillFailing && !isSilenced && alert.repeat];
  // Either way, so that a clock that goes back does not put it off.
  const waited = Math.abs(now - (state.toldAt ?? 0));
  if (!intervals.some((interval) => interval && waited >= interval)) return state;
  const how = { ...circumstances(state, last.check), repeat: true } as const;
  const notice = { ...noticeOf(open, state.failures, last, how), id: idAt(now) };
  return { ...state, toldAt: now, unsent: withNotice(state, notice) };
}

function decided(state: AlertState, last: Result, alert: Rules, isSilenced: boolean): AlertState {
  const [level, open] = [newLevel(state, last, alert), openLevel(state)];
  // That a failure is over is never held back.
  const isHeld = !!level && isSilenced && !(open === 'failing' && level === 'warning');
  if (!level || isHeld) {
    const marked = isHeld === !!state.isHeld ? state : { ...state, isHeld };
    return repeated(marked, last, alert, isSilenced);
  }
  // Alertmanager knows an alert by its labels, so an edit to the tags must not change an open one's.
  const tags = open ? state.opened?.tags : alert.instanceTags;
  const tagged = tags?.length ? { tags } : {};
  // Any host may end a job's alert, and receivers know it by the one that opened it.
  const opener = alert.isOfJob && { host: state.opened?.host ?? last.host };
  const how = { ...circumstances(state, last.check, open === level ? undefined : open), ...tagged };
  return {
    ...state,
    isFiring: true,
    isWarning: level === 'warning',
    isInherited: false,
    isHeld: false,
    toldAt: Date.now(),
    opened: { since: last.timestamp, ...tagged, ...opener },
    unsent: withNotice(state, noticeOf(level, state.failures, last, how)),
  };
}

/** Only results with no trouble end an alert, whatever `after` has become. */
export function afterResult(
  state: AlertState,
  result: Result,
  alert: Rules,
  isSilenced: boolean,
): AlertState {
  // A job's report counts once, however often and on however many hosts it is read.
  if (alert.isOfJob && result.info && state.last && newsIn(result) === newsIn(state.last))
    return afterWaiting({ ...state, last: result }, alert, isSilenced);
  const isFailed = isFailure(result.status);
  if (!isFailed && !(alert.warnings && result.status === 'warning')) {
    const passes = (state.passes ?? 0) + 1;
    if (state.isFiring && passes < alert.recover_after)
      return { ...state, passes, isHeld: false, last: result };
    const how = circumstances(state, result.check, state.isWarning ? 'warning' : undefined);
    return ended(state, noticeOf('recovered', state.failures, result, how));
  }
  const before = state.passes ? QUIET : state;
  const failures = isFailed ? before.failures + 1 : 0;
  const troubles = before.troubles + 1;
  return decided(
    { ...state, failures, troubles, passes: 0, last: result },
    result,
    alert,
    isSilenced,
  );
}

/**
 * For a process that is about to end and cannot save. The next could not go on with a count, and would
 * take an alert that was ended here for one that is still open, and so keep quiet about a new failure.
 */
export function afterUnsavedResult(
  state: AlertState,
  result: Result,
  alert: Rules,
  isSilenced: boolean,
): AlertState {
  if (state.isFiring && !isFailure(result.status)) return state;
  return afterResult(state, result, { ...alert, after: 1 }, isSilenced);
}

export function afterWaiting(state: AlertState, alert: Rules, isSilenced: boolean): AlertState {
  if (!state.last) return state;
  return (state.isHeld ? decided : repeated)(state, state.last, alert, isSilenced);
}
