// What the API needs from the place where it runs. Each entry of the package supplies one: see `node` and `browser`.

import type { Source } from '../lexer/source';
import type { Host, ModuleFinder, Streams } from '../vm/host';
import type { Vm } from '../vm/vm';
import type { SpawnedBlade, SpawnOptions } from './spawn-api';

export interface Breaks {
  readonly timeout?: number | undefined;
  readonly breakOnSigint?: boolean;
}

export interface Platform {
  /** A VM with as much of the standard library as works here. */
  createVm(host: Host): Vm;
  /** For the streams that the host does not take. */
  streams(): Streams;
  /** Finds modules on the disk. */
  moduleFiles(host: Host): ModuleFinder;
  /** Throws a `fileError` if it cannot. */
  readScript(path: string): Source;
  spawn(options: SpawnOptions): Promise<SpawnedBlade>;
  /** What a script gains by having the process to itself. */
  readonly ownProcess?: Pick<Host, 'tuneEngine' | 'growStack'> & { readonly command: () => string };
  /** Throws a Halt if the action had to be cut off. Absent where nothing can do that. */
  readonly runBreakably?: <T>(action: () => T, breaks: Breaks) => T;
}

export const platform = {} as Platform;

export function usePlatform(chosen: Platform): void {
  Object.assign(platform, chosen);
}
