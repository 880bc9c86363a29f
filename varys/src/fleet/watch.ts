import { hash } from 'node:crypto';
import type { Alert } from '../config/schema.ts';
import { messageOf, warn } from '../errors.ts';
import { isFailure, type Result } from '../result.ts';
import type { Connection } from '../store/connection.ts';
import { loadState, saveState } from '../store/state.ts';
import { type Notice, noticeOf, post } from './webhook.ts';

const LONGEST_PAUSE = 300_000;
const GIVE_UP_AFTER = 86_400_000;
const MOST_UNSENT = 20;

interface State {
  failures: number;
  isFiring: boolean;
  unsent: Notice[];
}

/**
 * One alert's view of one instance. It works from memory and saves as it goes, so a restart repeats
 * nothing, and a full disk, which is worth an alert, does not prevent one.
 */
export class Watch {
  readonly #alert: Alert;
  readonly #local: Connection;
  readonly #key: string;
  readonly #state: Promise<State>;
  #sending: Promise<void> | undefined;
  #retry: NodeJS.Timeout | undefined;
  #pause = 1000;

  constructor(alert: Alert, name: string, local: Connection) {
    this.#alert = alert;
    this.#local = local;
    // A webhook's URL is often its password.
    this.#key = `alert ${name} ${hash('sha256', `${alert.webhook} ${alert.after}`)}`;
    this.#state = loadState<State>(local, this.#key)
      .catch(() => undefined)
      .then((saved) => saved ?? { failures: 0, isFiring: false, unsent: [] });
  }

  async observe(result: Result): Promise<void> {
    const state = await this.#state;
    const failed = isFailure(result.status);
    if (!failed && !state.failures) return;
    const failures = failed ? state.failures + 1 : state.failures;
    const isFiring = failed && failures >= this.#alert.after;
    if (isFiring !== state.isFiring)
      state.unsent.push(noticeOf(isFiring ? 'failing' : 'recovered', failures, result));
    // Of a check that flaps while nobody listens, the first news and the latest matter.
    if (state.unsent.length > MOST_UNSENT) state.unsent.splice(1, 2);
    Object.assign(state, { failures: failed ? failures : 0, isFiring });
    await this.#save(state);
    if (!this.#retry) void this.send();
  }

  /** Tries to send what is unsent, in order. What fails is tried again later. */
  send(): Promise<void> {
    this.#sending ??= this.#sendAll().finally(() => {
      this.#sending = undefined;
    });
    return this.#sending;
  }

  /** Waits for a send that is under way, and starts no other. */
  async stop(): Promise<void> {
    await this.#sending;
    clearTimeout(this.#retry);
  }

  async #sendAll(): Promise<void> {
    const state = await this.#state;
    clearTimeout(this.#retry);
    this.#retry = undefined;
    for (let notice = state.unsent[0]; notice; notice = state.unsent[0]) {
      const problem = await post(this.#alert, notice);
      const isTooOld = Date.now() - Date.parse(notice.result.timestamp) > GIVE_UP_AFTER;
      if (problem) {
        const { host } = new URL(this.#alert.webhook);
        warn(
          `the alert for ${notice.check} did not reach ${host} (${problem}); ${isTooOld ? 'giving up after a day' : 'it will be tried again'}.`,
        );
      }
      if (problem && !isTooOld) {
        this.#retry = setTimeout(() => this.send(), this.#pause).unref();
        this.#pause = Math.min(LONGEST_PAUSE, this.#pause * 2);
        return;
      }
      this.#pause = 1000;
      state.unsent.shift();
      await this.#save(state);
    }
  }

  #save(state: State): Promise<void> {
    return saveState(this.#local, this.#key, state).catch((error) =>
      warn(`${messageOf(error)} An alert may repeat after a restart.`),
    );
  }
}
