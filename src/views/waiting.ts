// Loading is synchronous, since `block()` is. A step that must wait throws, and is tried again.
import { CaribouError } from '../core/errors.ts';

export class StillLoading extends CaribouError {
  /** Never rejects: the next try reports what went wrong. */
  readonly settled: Promise<unknown>;

  constructor(file: string, settled: Promise<unknown>) {
    super(
      'IMPORT',
      `${file} is still being imported, and this render cannot wait. Use renderAsync(), or \`await views.render()\` once before views.block().`,
    );
    this.settled = settled;
  }
}

let isCallerPatient = false;

/** Whether the code that is running will be tried again if it throws `StillLoading`. */
export function mayWait(): boolean {
  return isCallerPatient;
}

/** Runs `attempt` until it has nothing left to wait for. */
export async function retrying<T>(attempt: () => T | Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof StillLoading)) throw error;
      await error.settled;
    }
  }
}

/** Runs `load`, letting the host import what it needs. */
export function whenLoaded<T>(load: () => T): Promise<T> {
  return retrying(() => {
    const outer = isCallerPatient;
    isCallerPatient = true;
    try {
      return load();
    } finally {
      isCallerPatient = outer;
    }
  });
}

/** The outcome of a promise, to be read without awaiting it. */
export class Outcome<T> {
  #read: () => T;

  constructor(file: string, promise: Promise<T>) {
    const settled = promise.then(
      (value) => {
        this.#read = () => value;
      },
      (error) => {
        this.#read = () => {
          throw error;
        };
      },
    );
    this.#read = () => {
      throw new StillLoading(file, settled);
    };
  }

  /** The value; or it throws the failure, or `StillLoading`. */
  get(): T {
    return this.#read();
  }
}
