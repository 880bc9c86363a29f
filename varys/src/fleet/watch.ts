import type { Alert } from '../config/schema.ts';
import { messageOf, warn } from '../errors.ts';
import type { Result } from '../result.ts';
import type { Connection } from '../store/connection.ts';
import { putState, selectState } from '../store/state.ts';
import { afterResult, afterWaiting } from './alert-rules.ts';
import { type AlertState, isQuiet, QUIET, stateFrom } from './alert-state.ts';
import { deliver, nameOf } from './receivers/index.ts';

const LONGEST_PAUSE = 300_000;
const GIVE_UP_AFTER = 86_400_000;
/** So that a clock that leaps ahead does not end the tries. */
const FEWEST_TRIES = 20;
/** A wait that seems longer was set by a clock that has gone back since. */
const LONGEST_ASKED_WAIT = 3_600_000;

/** A quiet state is stored as no row, so one quiet state after another changes nothing. */
function needsSaving(state: AlertState, known: AlertState): boolean {
  return state !== known && !(isQuiet(state) && isQuiet(known));
}

/**
 * Keeps one alert's state for one instance or host, and sends its notices. The state is in the file, which
 * other processes share. While that fails it is in memory, since a full disk is worth an alert.
 */
export class Watch {
  readonly alert: Alert;
  readonly key: string;
  readonly #local: Connection;
  #state = QUIET;
  #isUnsaved = false;
  #changes: Promise<unknown> = Promise.resolve();
  #sending: Promise<void> = Promise.resolve();
  #isQueued = false;
  #retry: NodeJS.Timeout | undefined;
  #pause = 1000;

  constructor(alert: Alert, key: string, local: Connection) {
    this.alert = alert;
    this.key = key;
    this.#local = local;
  }

  /** Notices that the file does not know of. */
  get unsaved(): number | undefined {
    return this.#isUnsaved ? this.#state.unsent.length : undefined;
  }

  async observe(result: Result, isSilenced: boolean): Promise<void> {
    await this.#decide((state) => afterResult(state, result, this.alert, isSilenced));
  }

  /**
   * Says what has come due with no new result: what a silence held back, or a repeat. Only then are
   * the silences read, so that a failing fleet does not keep asking the shared store.
   */
  async review(askIfSilenced: () => Promise<boolean>): Promise<void> {
    const state = await this.change((same) => same);
    if (afterWaiting(state, this.alert, false) === state) return;
    const isSilenced = await askIfSilenced();
    await this.#decide((current) => afterWaiting(current, this.alert, isSilenced));
  }

  /** Changes the state in one transaction, which also deletes the state under `replaced`. */
  change(next: (state: AlertState) => AlertState, replaced?: string): Promise<AlertState> {
    const changed = this.#changes.then(() => this.#change(next, replaced));
    this.#changes = changed;
    return changed;
  }

  /** Starts to send what is unsent, in order, unless a later try is already set. */
  send(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.#sending = this.#sending.then(() => {
      this.#isQueued = false;
      return this.#retry ? undefined : this.#sendAll();
    });
  }

  /** Waits for a send that is under way, and starts no other. */
  async stop(): Promise<void> {
    await this.#sending;
    clearTimeout(this.#retry);
  }

  async #decide(next: (state: AlertState) => AlertState): Promise<void> {
    if ((await this.change(next)).unsent.length) this.send();
  }

  async #change(next: (state: AlertState) => AlertState, replaced?: string): Promise<AlertState> {
    let known = this.#state;
    try {
      this.#state = await this.#local.use((db) =>
        db.transaction().execute(async (transaction) => {
          if (!this.#isUnsaved) known = stateFrom(await selectState(transaction, this.key));
          const state = next(known);
          if (this.#isUnsaved || needsSaving(state, known))
            await putState(transaction, this.key, isQuiet(state) ? undefined : state);
          if (replaced) await putState(transaction, replaced, undefined);
          return state;
        }),
      );
      this.#isUnsaved = false;
    } catch (error) {
      this.#state = next(known);
      if (needsSaving(this.#state, known)) {
        if (!this.#isUnsaved) warn(`${messageOf(error)} An alert may repeat after a restart.`);
        this.#isUnsaved = true;
      }
    }
    return this.#state;
  }

  async #sendAll(): Promise<void> {
    for (;;) {
      const { unsent, tries = 0, notBefore = 0 } = await this.change((state) => state);
      const [notice] = unsent;
      if (!notice) return;
      const wait = notBefore - Date.now();
      if (wait > 0 && wait <= LONGEST_ASKED_WAIT) return this.#sendIn(wait);
      const outcome = await deliver(this.alert, notice);
      if (outcome.kind !== 'accepted') {
        const age = Date.now() - Date.parse(notice.result.timestamp);
        const isHopeless =
          (age > GIVE_UP_AFTER && tries >= FEWEST_TRIES) ||
          (unsent.length > 1 && outcome.kind === 'refused');
        warn(
          `the alert for ${notice.silent ? notice.host : notice.check} did not reach ${nameOf(this.alert)} (${outcome.reason}); ${isHopeless ? 'giving up' : 'it will be tried again'}.`,
        );
        if (!isHopeless) return this.#tryLater(outcome.kind === 'retry' ? outcome.after : 0);
      }
      this.#pause = 1000;
      await this.change((state) => ({
        ...state,
        tries: 0,
        notBefore: undefined,
        unsent: state.unsent.filter(({ id }) => id !== notice.id),
      }));
    }
  }

  /** The wait that the receiver asked for is saved, so that the next process keeps to it too. */
  async #tryLater(asked = 0): Promise<void> {
    const notBefore = asked ? Date.now() + Math.min(asked, LONGEST_ASKED_WAIT) : undefined;
    await this.change((state) => ({ ...state, tries: (state.tries ?? 0) + 1, notBefore }));
    this.#sendIn(this.#pause);
    this.#pause = Math.min(LONGEST_PAUSE, this.#pause * 2);
  }

  #sendIn(wait: number): void {
    this.#retry = setTimeout(() => {
      this.#retry = undefined;
      this.send();
    }, wait).unref();
  }
}
