/** A host that reloads the application without a restart replaces `lastAt`, so that open pages follow. */
export const hostReloads = {
  /** Looks for edits, and gives the `moment` before which every page is out of date. */
  lastAt: (): number => 0,
};
