import type { Connection } from '../store/connection.ts';
import { afterWaiting, type Rules } from './alert-rules.ts';
import { type AlertState, keptState } from './alert-state.ts';
import type { Kept } from './kept.ts';
import { formatOf, hashOf } from './receivers/index.ts';

export interface Place {
  readonly connection: Connection;
  /** The host that keeps the watch. */
  readonly host: string;
  /** Told whenever the watch is found to have notices to send. */
  readonly onUnsent: (watch: Watch) => void;
}

/** Keeps one alert's state for one instance or host. */
export class Watch {
  readonly alert: Rules;
  readonly key: string;
  readonly #kept: Kept<AlertState>;
  readonly #onUnsent: Place['onUnsent'];

  constructor(alert: Rules, key: string, { connection, host, onUnsent }: Place) {
    this.alert = alert;
    this.key = key;
    this.#onUnsent = onUnsent;
    this.#kept = keptState(connection, key, {
      keeper: host,
      format: formatOf(alert),
      receiver: hashOf(alert),
    });
  }

  /** As this process last saw it. */
  get state(): AlertState {
    return this.#kept.value;
  }

  get isUnsaved(): boolean {
    return this.#kept.isUnsaved;
  }

  /** Whether it has something to say unless it is held back. */
  get isDue(): boolean {
    return afterWaiting(this.state, this.alert, false) !== this.state;
  }

  /**
   * Says what has come due with no new result: what a silence held back, or a repeat. Only then are
   * the silences read, so that a failing fleet does not keep asking the shared store.
   */
  async review(askIfSilenced: () => Promise<boolean>): Promise<void> {
    await this.change();
    if (!this.isDue) return;
    const isSilenced = await askIfSilenced();
    await this.change((current) => afterWaiting(current, this.alert, isSilenced));
  }

  /** With no argument, it only reads the state again. */
  async change(next = (same: AlertState) => same, replaced?: string): Promise<AlertState> {
    const state = await this.#kept.change(next, replaced);
    if (state.unsent.length) this.#onUnsent(this);
    return state;
  }
}
