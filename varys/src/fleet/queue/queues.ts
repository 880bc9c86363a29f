// A queue for each receiver, and what dashboards are told of those that are stuck.
import type { Alert } from '../../config/schema.ts';
import type { Workspace } from '../../workspace.ts';
import { isSameReceiver, nameOf } from '../receivers/index.ts';
import { publishUndelivered, type Undelivered } from '../undelivered.ts';
import { askedWait, Gate, LOSS_COUNTS_FOR } from './gate.ts';
import { Queue } from './queue.ts';
import { Sender } from './sender.ts';

/** A receiver that asks for no more than this is only pacing its senders. */
const USUAL_WAIT = 60_000;

interface Receiving {
  readonly alert: Alert;
  readonly gate: Gate;
  readonly own: Queue;
  /** For notices that all watching hosts know of, which are also claimed in the store that they share. */
  readonly shared: Queue;
}

export class Queues {
  readonly #workspace: Workspace;
  readonly #receivers: Receiving[] = [];
  #published: string | undefined;
  #publishing: Promise<void> | undefined;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    const { alerts, local, shared, dashboard } = workspace;
    for (const alert of alerts) {
      if (this.#receivers.some((each) => isSameReceiver(each.alert, alert))) continue;
      const queueBehind = (...gates: [Gate, ...Gate[]]): Queue =>
        new Queue(new Sender(alert, gates, dashboard.url));
      const gate = new Gate(local, alert);
      const own = queueBehind(gate);
      const forHosts =
        shared === local ? own : queueBehind(new Gate(local, alert), new Gate(shared, alert, true));
      this.#receivers.push({ alert, gate, own, shared: forHosts });
    }
  }

  for(alert: Alert, isShared: boolean): Queue {
    const found = this.#receivers.find((each) => isSameReceiver(each.alert, alert)) as Receiving;
    return isShared ? found.shared : found.own;
  }

  /** Says whether anything was tried. See `Queue.flush`. */
  async flush(patience: number): Promise<boolean> {
    const tried = await Promise.all(this.#queues.map((queue) => queue.flush(patience)));
    await this.#publishing;
    await this.publish();
    return tried.includes(true);
  }

  /** No sending starts more than `limit` from now. */
  endIn(limit: number): void {
    for (const queue of this.#queues) queue.endIn(limit);
  }

  /** Never rejects. What the store did not take is offered again the next time. */
  publish(): Promise<void> {
    this.#publishing ??= (async () => {
      const all = (await Promise.all(this.#receivers.map((each) => this.#troubleOf(each)))).flat();
      const text = JSON.stringify(all);
      if (text !== this.#published) await publishUndelivered(this.#workspace, all);
      this.#published = text;
    })()
      .catch(() => {})
      .finally(() => {
        this.#publishing = undefined;
      });
    return this.#publishing;
  }

  get #queues(): Queue[] {
    return [...new Set(this.#receivers.flatMap(({ own, shared }) => [own, shared]))];
  }

  async #troubleOf({ alert, gate, own, shared }: Receiving): Promise<Undelivered[]> {
    const { problem = '', notBefore, lost } = await gate.kept.change((same) => same);
    const states = [...new Set([...own.watches, ...shared.watches])].map(({ state }) => state);
    const isStuck =
      askedWait(notBefore) > USUAL_WAIT ||
      states.some(({ tries, unsent }) => tries || unsent[0]?.reached);
    const times = isStuck
      ? states.flatMap(({ unsent }) => unsent.map(({ result }) => result.timestamp))
      : [];
    const count = lost && Math.abs(Date.now() - lost.at) < LOSS_COUNTS_FOR ? lost.count : 0;
    if (!times.length && !count) return [];
    const [host, receiver] = [this.#workspace.runner.host, nameOf(alert)];
    return [
      {
        host,
        receiver,
        reason: problem,
        waiting: times.length,
        since: times.sort()[0],
        lost: count,
      },
    ];
  }
}
