import { NativeObject } from './native-object';
import type { Value } from './value';

/** An object whose members live outside the VM, and are asked for at each use. */
export abstract class ForeignObject extends NativeObject {
  readonly typeName = 'pointer';
  /** What `typeof` says. */
  abstract readonly className: string;

  abstract memberNames(): string[];
  /** `undefined` if there is no such member. */
  abstract get(name: string): Value;
  /** Raises if the member cannot be assigned, and gives false if there is none. */
  abstract set(name: string, value: Value): boolean;
}
