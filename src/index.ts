export { Blade } from './embed/blade';
export { BladeValue } from './embed/blade-value';
export { BladeError } from './embed/error';
export type { BladeOptions, ModuleSource, Permission, RunOptions } from './embed/options';
export { Script } from './embed/script';
export type { Abortable, AbortSignalLike, SpawnedBlade, SpawnOptions } from './embed/node/spawn/api';
