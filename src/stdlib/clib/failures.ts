// An error cannot pass through C, so what a callback throws waits here until C returns.

import type { Foreign, ForeignFunction } from '../../native/foreign';

interface Failure {
  readonly error: unknown;
}

export class Failures {
  private failure: Failure | undefined = undefined;

  /** A function that C may call: where `run` throws, it gives `zero` and keeps the error. */
  guarded(run: ForeignFunction, zero: Foreign): ForeignFunction {
    return (...args) => {
      if (this.failure !== undefined) return zero;
      try {
        return run(...args);
      } catch (error) {
        this.failure = { error };
        return zero;
      }
    };
  }

  /** Until this is called, callbacks that follow a failed one do not run. */
  take(): Failure | undefined {
    const { failure } = this;
    this.failure = undefined;
    return failure;
  }
}
