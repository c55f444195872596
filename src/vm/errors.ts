// What travels up the JavaScript stack when a Blade program fails or is stopped.
// None of these extends Error, whose constructor takes a JavaScript stack trace that nobody will read.

export const ERROR_CLASSES = [
  'TypeError',
  'ValueError',
  'NumericError',
  'ArgumentError',
  'NotImplementedError',
  'RangeError',
  'AccessError',
  'PropertyError',
  'UndefinedError',
] as const;

/** `Assertion` is an `Exception` that is reported as `Illegal State` if nothing catches it. */
export type FaultType = (typeof ERROR_CLASSES)[number] | 'Exception' | 'Assertion';

/** Shown beside an uncaught error, never in its message. A function, so that a caught error does not pay for it. */
export type Hint = string | (() => string | undefined);

/** An error of the runtime or the library. It becomes a Blade exception where it is caught. */
export class Fault {
  constructor(
    readonly type: FaultType,
    readonly message: string,
    readonly hint?: Hint,
  ) {}
}

/** Ends the running code. No Blade `catch` sees it. */
export class Halt {
  constructor(
    readonly reason: 'exit' | 'cancel' | 'timeout' | 'interrupt' | 'suspend',
    readonly status = 0,
  ) {}
}

export function emptyAssignment(): Fault {
  return new Fault('Exception', 'empty cannot be assigned.', 'a function that returns no value gives empty');
}
