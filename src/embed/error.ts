import { formatDiagnostic, type Diagnostic } from '../vm/diagnostic';

/** Why a script did not run to its end. */
export class BladeError extends Error {
  override readonly name = 'BladeError';
  /** The class of the exception, or one of `SyntaxError`, `Exit`, `TimeLimit`, `Interrupted` and `MemoryLimit`. */
  readonly type: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** Blade's own, as in an exception's `stacktrace`. */
  readonly stacktrace: string;
  /** A likely remedy, such as "did you mean". */
  readonly hint: string | undefined;
  /** For a syntax error: more text could still make the program valid. */
  readonly incomplete: boolean;
  /** For `Exit`: what the script gave to `os.exit`. */
  readonly status: number | undefined;
  readonly #diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic, { status, ...options }: ErrorOptions & { status?: number } = {}) {
    super(diagnostic.message, options);
    this.type = diagnostic.type;
    this.file = diagnostic.file;
    this.line = diagnostic.excerpt?.line;
    this.column = diagnostic.excerpt?.column;
    this.stacktrace = diagnostic.stacktrace;
    this.hint = diagnostic.hint;
    this.incomplete = diagnostic.incomplete === true;
    this.status = status;
    this.#diagnostic = diagnostic;
  }

  /** The report that the command line prints. `brief` leaves out the source line of a run-time error. */
  format(options?: { readonly brief?: boolean }): string {
    return formatDiagnostic(this.#diagnostic, options);
  }

  /** Plain data, from which the constructor makes the same error again. */
  get diagnostic(): Diagnostic {
    return this.#diagnostic;
  }
}

/** For a stop that has no exception behind it. */
export function plainDiagnostic(type: string, message: string): Diagnostic {
  return { type, message, heading: type, stacktrace: '' };
}
