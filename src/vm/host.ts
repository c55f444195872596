// Everything that a VM is handed. It keeps no state outside its instance and reaches the world only through these.

import type { Source } from '../lexer/source';
import type { ConstantSpec, FunctionSpec, ModuleSpec } from './declare/specs';
import type { BuiltinType } from './values/value';

export const PERMISSIONS = ['files', 'network', 'process', 'threads', 'env', 'ffi'] as const;
export type Permission = (typeof PERMISSIONS)[number];

export interface Output {
  write(data: string | Uint8Array): void;
  flush(): void;
  /** The descriptor behind it, if it is one of the process's own. */
  readonly fd?: number;
}

export interface Input {
  /** Waits for some bytes. None means the end of input. */
  read(): Uint8Array;
  readonly fd?: number;
}

export interface ModuleFinder {
  /** The Blade module that `import path` means in the file `importer`. The library is asked only if there is none. */
  find(path: string, importer: string): Source | undefined;
  /** Paths that would have been found instead, for "did you mean". */
  alternatives(path: string, importer: string): string[];
}

export interface Streams {
  readonly stdout: Output;
  readonly stderr: Output;
  readonly stdin: Input;
}

/** The tool that runs a program, and has a part in each of its threads and child processes. See library/rigs.ts. */
export interface Rigging {
  readonly tool: string;
  readonly settings: string;
}

export interface Host extends Streams {
  /** `os.args` */
  readonly args: readonly string[];
  /** `__root__` */
  readonly root: string;
  readonly permissions: ReadonlySet<Permission>;
  readonly modules: ModuleFinder;
  /** In the REPL, `echo` quotes strings and `print` ends its line. */
  readonly interactive: boolean;
  /** When to translate bytecode to JavaScript. `eager` exists to test the translator on code that never gets hot. */
  readonly jit: 'off' | 'hot' | 'eager';
  /** The library gives C Blade's values where those are not the standard ones. */
  readonly compat: boolean;
  /** The process is the script's own, as on the command line: Ctrl-C interrupts it, and its end ends the process. */
  readonly ownsProcess: boolean;
  readonly rigging?: Rigging;
  /** Tries to enlarge the native stack to several megabytes. Asked once, when calls first get deep. */
  readonly growStack?: () => boolean;
  /** Sets V8 up before each translation. Gives the size of the largest function that it will now optimise, in bytes. */
  readonly tuneEngine?: (isGenerous: boolean) => number;
  /** Called now and then while code runs or waits, and may throw to stop it. Without one, code pays nothing for it. */
  readonly poll?: () => void;
  /** The milliseconds until the time limit, if there is one, for a system call that nothing could interrupt. */
  readonly timeLeft?: () => number | undefined;
}

export interface Library {
  readonly globals: ModuleSpec;
  methodsOf(type: BuiltinType): ReadonlyMap<string, FunctionSpec>;
  readonly moduleNames: readonly string[];
  /** Loads the module if this is its first use. */
  module(name: string): ModuleSpec | undefined;
  /** Where there is no system for any permission to open, such as `a browser`. */
  readonly confinedTo?: string;
  /** What serves in the member's stead, if anything does. Programs, threads and the help still see the member itself. */
  readonly variantOf?: <Spec extends FunctionSpec | ConstantSpec>(spec: Spec) => Spec | undefined;
}
