// What the package exports, on every platform.

export { Blade, type AbortableBlade } from './blade';
export { BladeValue } from './blade-value';
export { BladeError } from './error';
export { expose, Exposed } from './exposed';
export type { Abortable, AbortSignalLike, BladeOptions, ModuleSource, Permission, RunOptions } from './options';
export { Script } from './script';
export type { SpawnedBlade, SpawnOptions } from './spawn-api';
