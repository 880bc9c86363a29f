/** What became of one try. */
export type Outcome =
  /** With a reason, only some of an e-mail's recipients were accepted. */
  | { readonly kind: 'accepted'; readonly reason?: string }
  /** `after` is the pause that the receiver asked for, in milliseconds. */
  | { readonly kind: 'retry'; readonly reason: string; readonly after?: number }
  /** The receiver is there, and will never take this one notice. */
  | { readonly kind: 'refused'; readonly reason: string };

export const ACCEPTED: Outcome = { kind: 'accepted' };

/** How long a receiver may take to answer, in milliseconds. */
export const PATIENCE = 10_000;
