export { Blade, Script, type RunOptions } from './embed/blade';
export { BladeValue } from './embed/bridge';
export { BladeError } from './embed/error';
export type { BladeOptions, Permission } from './embed/options';
