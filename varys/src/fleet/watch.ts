import type { Alert } from '../config/schema.ts';
import { messageOf, warn } from '../errors.ts';
import type { Result } from '../result.ts';
import type { Connection } from '../store/connection.ts';
import { putState, selectState } from '../store/state.ts';
import { type AlertState, afterResult, isQuiet, QUIET, stateFrom } from './alert-state.ts';
import { post } from './webhook.ts';

const LONGEST_PAUSE = 300_000;
const GIVE_UP_AFTER = 86_400_000;
/** So that a clock that leaps ahead does not end the tries. */
const FEWEST_TRIES = 20;
/** The receiver is there, and objects to this one body. */
const BODY_REFUSED = /^status (?:400|413|422)$/;

/**
 * Keeps one alert's state for one instance, and sends its notices. The state is in the file, which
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

  async observe(result: Result): Promise<void> {
    const { unsent } = await this.change((state) => afterResult(state, result, this.alert.after));
    if (unsent.length) this.send();
  }

  /** Changes the state in one transaction, which also deletes the state under `replaced`. */
  change(next: (state: AlertState) => AlertState, replaced?: string): Promise<AlertState> {
    const changed = this.#changes.then(() => this.#change(next, replaced));
    this.#changes = changed;
    return changed;
  }

  /** Starts to send what is unsent, in order, unless a later try is already set. */
  send(): void {
    this.#sending = this.#sending.then(() => (this.#retry ? undefined : this.#sendAll()));
  }

  /** Waits for a send that is under way, and starts no other. */
  async stop(): Promise<void> {
    await this.#sending;
    clearTimeout(this.#retry);
  }

  async #change(next: (state: AlertState) => AlertState, replaced?: string): Promise<AlertState> {
    let known = this.#state;
    try {
      this.#state = await this.#local.use((db) =>
        db.transaction().execute(async (transaction) => {
          if (!this.#isUnsaved) known = stateFrom(await selectState(transaction, this.key));
          const state = next(known);
          if (this.#isUnsaved || (state !== known && !(isQuiet(state) && isQuiet(known))))
            await putState(transaction, this.key, isQuiet(state) ? undefined : state);
          if (replaced) await putState(transaction, replaced, undefined);
          return state;
        }),
      );
      this.#isUnsaved = false;
    } catch (error) {
      this.#state = next(known);
      if (this.#state !== known && !(isQuiet(this.#state) && isQuiet(known))) {
        if (!this.#isUnsaved) warn(`${messageOf(error)} An alert may repeat after a restart.`);
        this.#isUnsaved = true;
      }
    }
    return this.#state;
  }

  async #sendAll(): Promise<void> {
    for (;;) {
      const { unsent, tries = 0 } = await this.change((state) => state);
      const [notice] = unsent;
      if (!notice) return;
      const problem = await post(this.alert, notice);
      if (problem) {
        const age = Date.now() - Date.parse(notice.result.timestamp);
        const isHopeless =
          (age > GIVE_UP_AFTER && tries >= FEWEST_TRIES) ||
          (unsent.length > 1 && BODY_REFUSED.test(problem));
        const { host } = new URL(this.alert.webhook);
        warn(
          `the alert for ${notice.check} did not reach ${host} (${problem}); ${isHopeless ? 'giving up' : 'it will be tried again'}.`,
        );
        if (!isHopeless) {
          await this.change((state) => ({ ...state, tries: tries + 1 }));
          return this.#sendLater();
        }
      }
      this.#pause = 1000;
      await this.change((state) => ({
        ...state,
        tries: 0,
        unsent: state.unsent.filter(({ id }) => id !== notice.id),
      }));
    }
  }

  #sendLater(): void {
    this.#retry = setTimeout(() => {
      this.#retry = undefined;
      this.send();
    }, this.#pause).unref();
    this.#pause = Math.min(LONGEST_PAUSE, this.#pause * 2);
  }
}
