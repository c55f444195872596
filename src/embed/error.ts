import { formatDiagnostic, type Diagnostic } from '../vm/diagnostic';

/** @internal */
export interface Details {
  readonly cause?: unknown;
  readonly status?: number;
}

function plainDiagnostic(type: string, message: string): Diagnostic {
  return { type, message, heading: type, stacktrace: '' };
}

/** Why a script did not run to its end. */
export class BladeError extends Error {
  override readonly name = 'BladeError';
  /**
   * The class of the exception. Where there was none, it is `SyntaxError`, `FileError`, `Exit`, `TimeLimit`,
   * `Interrupted`, `Aborted`, `Closed` or, from a spawned instance, `MemoryLimit` or `Crash`.
   */
  readonly type: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** Blade's own, as in an exception's `stacktrace`. Empty unless running code raised the error. */
  readonly stacktrace: string;
  /** A likely remedy, such as "did you mean". */
  readonly hint: string | undefined;
  /** For a syntax error: more text could still make the program valid. */
  readonly incomplete: boolean;
  /** For `Exit`: what the script gave to `os.exit`. */
  readonly status: number | undefined;
  /** What the host threw, if the error began there; for `Aborted`, the signal's reason. */
  declare readonly cause?: unknown;
  readonly #diagnostic: Diagnostic;

  /** @internal To its users it looks like Error's own constructor, so a message will do as well. */
  constructor(given: Diagnostic | string = '', { status, cause }: Details = {}) {
    const diagnostic = typeof given === 'string' ? plainDiagnostic('Exception', given) : given;
    super(diagnostic.message, cause === undefined ? undefined : { cause });
    this.type = diagnostic.type;
    this.file = diagnostic.file;
    this.line = diagnostic.excerpt?.line;
    this.column = diagnostic.excerpt?.column;
    this.stacktrace = diagnostic.stacktrace;
    this.hint = diagnostic.hint;
    this.incomplete = diagnostic.incomplete === true;
    this.status = status;
    this.#diagnostic = diagnostic;
    // Until V8 has made the trace into text, it keeps the objects in it, and so the whole instance.
    this.stack ??= undefined;
  }

  /** The report that the command line prints. `brief` leaves out the source line of a run-time error. */
  format(options?: { readonly brief?: boolean }): string {
    return formatDiagnostic(this.#diagnostic, options);
  }

  /** @internal Plain data, from which the constructor makes the same error again. */
  get diagnostic(): Diagnostic {
    return this.#diagnostic;
  }
}

/** @internal For a stop that has no exception behind it. */
export function plainError(type: string, message: string, details: Details & { file?: string } = {}): BladeError {
  return new BladeError({ ...plainDiagnostic(type, message), file: details.file }, details);
}

/** @internal */
export function fileError(path: string, reason: string, cause?: unknown): BladeError {
  return plainError('FileError', `${path}: ${reason}`, { file: path, cause });
}

/** @internal */
export function closedError(): BladeError {
  return plainError('Closed', 'this Blade instance has been closed');
}

/** @internal */
export function timeLimitError(timeLimitMs = 0): BladeError {
  return plainError('TimeLimit', `the script ran past its time limit of ${timeLimitMs} ms`);
}

/** @internal A promise would take the dictionary for another promise, and wait for the script to call back. */
export function thenableError(): BladeError {
  return plainError('TypeError', "a promise cannot give a dictionary whose 'then' is a function");
}
