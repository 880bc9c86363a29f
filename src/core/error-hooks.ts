/** The file loader sets these, to give errors their place without this module importing a parser. */
export const errorHooks = {
  /** Sees an error as it leaves each template. */
  note(_error: unknown): void {},
  /** Runs the outermost template, or a deferred block. */
  around(run: () => void): void {
    run();
  },
};
