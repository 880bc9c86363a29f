// What all processes must agree on before one sends to a receiver: whose turn it is, and when.
import { horizon } from '../../result.ts';
import type { Connection } from '../../store/connection.ts';
import { Kept } from '../kept.ts';
import {
  CAUTIOUS_RATE,
  formatOf,
  hashOf,
  MANNERS,
  type Outcome,
  type Rate,
  type Receiver,
} from '../receivers/index.ts';
import { endLease, isLive, type Lease, newLease, RENEW_EVERY } from './lease.ts';

/** A wait that seems longer was set by a clock that has gone back since. */
const LONGEST_ASKED_WAIT = 3_600_000;
const CAUTIOUS_FOR = 86_400_000;
export const LOSS_COUNTS_FOR = 86_400_000;

/** How long to wait before sending, and for what. */
export interface Pause {
  readonly ms: number;
  readonly why: 'pace' | 'turn' | 'failure';
}

export const NO_PAUSE: Pause = { ms: 0, why: 'pace' };

export interface GateState {
  readonly lease?: Lease | undefined;
  /** When the latest requests were answered. */
  readonly sent: readonly number[];
  /** The receiver asked for no request before this time. */
  readonly notBefore?: number | undefined;
  /** When it last said that requests came too fast. */
  readonly tooFastAt?: number | undefined;
  /** Why the last try that failed did. */
  readonly problem?: string | undefined;
  /** The last notices that were given up. */
  readonly lost?: { readonly count: number; readonly at: number } | undefined;
}

export function askedWait(notBefore = 0): number {
  const wait = notBefore - Date.now();
  return wait > 0 && wait <= LONGEST_ASKED_WAIT ? wait : 0;
}

export class Gate {
  readonly kept: Kept<GateState>;
  readonly #rates: readonly Rate[];
  #lease: Lease | undefined;
  #renewals: NodeJS.Timeout | undefined;

  /** A gate between hosts is worth nothing unless it is stored. */
  constructor(connection: Connection, receiver: Receiver, isShared = false) {
    this.#rates = MANNERS[formatOf(receiver)].rates;
    this.kept = new Kept<GateState>(connection, `receiver ${hashOf(receiver)}`, {
      read: (saved) => ({ ...saved, sent: Array.isArray(saved?.sent) ? saved.sent : [] }),
      write: (state) => state,
      isStrict: isShared,
    });
  }

  /** Takes the turn for so many requests unless it gives a pause. */
  async enter(requests: number): Promise<Pause> {
    const lease = newLease();
    let pause = NO_PAUSE;
    try {
      await this.kept.change((state) => {
        pause = this.#pauseFor(state, requests);
        return pause.ms ? state : { ...state, lease };
      });
      if (pause.ms) return pause;
      this.#lease = lease;
    } finally {
      if (this.#lease !== lease) endLease(lease);
    }
    const renew = (state: GateState): GateState =>
      state.lease?.token === lease.token
        ? { ...state, lease: { ...lease, renewedAt: Date.now() } }
        : state;
    this.#renewals = setInterval(
      () => this.kept.change(renew).catch(() => {}),
      RENEW_EVERY,
    ).unref();
    return pause;
  }

  /** Gives the turn up, with what came of it if anything was sent. */
  async leave(outcome?: Outcome, requests = 0): Promise<void> {
    const lease = this.#lease;
    if (!lease) return;
    this.#lease = undefined;
    clearInterval(this.#renewals);
    const left = (state: GateState): GateState => ({
      ...state,
      ...(outcome && this.#after(state, outcome, requests)),
      lease: state.lease?.token === lease.token ? undefined : state.lease,
    });
    await this.kept.change(left).finally(() => endLease(lease));
  }

  async noteLost(count: number): Promise<void> {
    const at = Date.now();
    await this.kept.change(({ lost, ...state }) => {
      const earlier = lost && Math.abs(at - lost.at) < LOSS_COUNTS_FOR ? lost.count : 0;
      return { ...state, lost: { count: earlier + count, at } };
    });
  }

  /** Ends the wait for a receiver that has taken a sample. */
  async reopen(): Promise<void> {
    await this.kept.change((state) =>
      state.notBefore ? { ...state, notBefore: undefined } : state,
    );
  }

  #pauseFor({ lease, sent, notBefore, tooFastAt }: GateState, requests: number): Pause {
    if (lease && isLive(lease)) return { ms: 100, why: 'turn' };
    const now = Date.now();
    const isCautious = tooFastAt && Math.abs(now - tooFastAt) < CAUTIOUS_FOR;
    const past = sent.filter((time) => time <= now);
    const paces = [...this.#rates, ...(isCautious ? [CAUTIOUS_RATE] : [])].map(
      ([count, per]) => (past.at(requests - count - 1) ?? -per) + per + 1 - now,
    );
    // A wait that was asked for in the future is by a clock that has gone back.
    const asked = (sent.at(-1) ?? 0) > Date.parse(horizon(now)) ? 0 : askedWait(notBefore);
    return { ms: Math.max(asked, ...paces), why: 'pace' };
  }

  #after(
    state: GateState,
    { reason, after, status }: Outcome,
    requests: number,
  ): Partial<GateState> {
    const now = Date.now();
    const most = Math.max(...[...this.#rates, CAUTIOUS_RATE].map(([count]) => count));
    return {
      sent: [...state.sent, ...Array(requests).fill(now)].slice(-most),
      notBefore: after ? now + after : undefined,
      tooFastAt: status === 429 ? now : state.tooFastAt,
      problem: reason ?? state.problem,
    };
  }
}
