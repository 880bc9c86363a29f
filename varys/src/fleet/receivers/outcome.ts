/** What became of one try. */
export interface Outcome {
  /** `refused`: it will not take this one message. */
  readonly kind: 'accepted' | 'retry' | 'refused';
  /** Beside `accepted`, it tells of recipients that were turned down. */
  readonly reason?: string;
  /** The pause that the receiver asked for, in milliseconds. */
  readonly after?: number | undefined;
  /** Of an answer to be tried again. */
  readonly status?: number;
  /** The recipients for whom a mail server asked for another try. */
  readonly deferred?: readonly string[];
}

export const ACCEPTED: Outcome = { kind: 'accepted' };

/** How long a receiver may take to answer, in milliseconds. */
export const PATIENCE = 30_000;
