// What the package exports, on every platform.

export { Blade } from './blade';
export { BladeValue } from './blade-value';
export { BladeError } from './error';
export { expose, type Exposed } from './exposed';
export type { BladeOptions, ModuleSource, Permission, RunOptions } from './options';
export { Script } from './script';
export type { Abortable, AbortSignalLike, SpawnedBlade, SpawnOptions } from './spawn-api';
