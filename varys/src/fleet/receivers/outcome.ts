/** What became of one try. A reason is one line, and holds no token. */
export type Outcome =
  | { readonly kind: 'accepted' }
  /** `after` is the pause that the receiver asked for, in milliseconds. */
  | { readonly kind: 'retry'; readonly reason: string; readonly after?: number }
  /** The receiver is there, and will never take this one notice. */
  | { readonly kind: 'refused'; readonly reason: string };

export const ACCEPTED: Outcome = { kind: 'accepted' };
