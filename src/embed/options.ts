import { PERMISSIONS, type Permission } from '../vm/host';

export type { Permission };

export interface BladeOptions {
  /** Receives what the script prints. By default that goes to the process's standard output. */
  readonly stdout?: (text: string) => void;
  readonly stderr?: (text: string) => void;
  /** The whole of standard input, or a function that gives the next piece and nothing at the end. Empty by default. */
  readonly stdin?: string | Uint8Array | (() => string | Uint8Array | null | undefined);
  /** What follows the interpreter and the script in `os.args`. */
  readonly args?: readonly string[];
  /** What the script may reach. By default, nothing. */
  readonly allow?: readonly Permission[];
  /** For each `run` or `call`. */
  readonly timeLimitMs?: number;
  /** Gives the source of the module that `import name` means, or nothing to have it sought elsewhere. */
  readonly loadModule?: (name: string, importer: string) => string | null | undefined;
  /** False keeps to the interpreter. `eager` translates even cold code, which serves to test the translator. */
  readonly jit?: boolean | 'eager';
  /** As in the REPL: the value of each top-level expression is shown, and strings are quoted. */
  readonly interactive?: boolean;
  /**
   * The script has the process to itself, as on the command line: it reads the process's standard input,
   * Ctrl-C interrupts it, and the native stack is enlarged when calls get deep.
   */
  readonly ownsProcess?: boolean;
}

export function checkOptions({ allow = [], timeLimitMs }: BladeOptions): void {
  const unknown = allow.find((permission) => !PERMISSIONS.includes(permission));
  if (unknown !== undefined)
    throw new TypeError(`unknown permission '${unknown}': the permissions are ${PERMISSIONS.join(', ')}`);
  if (timeLimitMs !== undefined && !(timeLimitMs > 0)) throw new RangeError('timeLimitMs must be a number above 0');
}
