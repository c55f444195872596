import type { Rigging } from '../vm/host';
import type { Watchdog } from './watchdog';

/** The VM's own list, spelt out so that the package's types refer to nothing inside it. */
export type Permission = 'files' | 'network' | 'process' | 'threads' | 'env' | 'ffi';

/** Blade source. `file` names it in errors and as an importer; imports that give the same `file` share one module. */
export type ModuleSource = string | { readonly file: string; readonly source: string };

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
  /** For each run, and for each call from the host. */
  readonly timeLimitMs?: number;
  /** Gives the module that `import name` means, or nothing to have it sought elsewhere. */
  readonly loadModule?: (name: string, importer: string) => ModuleSource | null | undefined;
  /** False keeps to the interpreter. `eager` translates even code that runs once. */
  readonly jit?: boolean | 'eager';
  /** Gives C Blade's own digests, UUIDs, times and the like, where those are not the standard ones. */
  readonly compat?: boolean;
  /** As in the REPL: the value of each top-level expression is shown, and strings are quoted. */
  readonly interactive?: boolean;
  /**
   * The script has the process to itself, as on the command line: it reads the process's standard input,
   * Ctrl-C interrupts it, and the native stack is enlarged when calls get deep.
   */
  readonly ownsProcess?: boolean;
  /** @internal A spawned instance has more reasons to stop than a time limit. */
  readonly watchdog?: Watchdog;
  /** @internal For the command's tools. */
  readonly rigging?: Rigging;
}

export interface RunOptions {
  /** The name that errors give the code. If it is an absolute path, relative imports start from there. */
  readonly file?: string;
}

/** An `AbortSignal`, described so that neither Node's types nor the DOM's are needed. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export interface Abortable {
  /** Stops the run, which rejects with the type `Aborted`. The instance stays usable. */
  readonly signal?: AbortSignalLike;
}
