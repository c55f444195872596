import type { MemberReference } from '../compiler/bytecode';
import { fieldKey, type FieldKey } from './values/class';
import { Dict } from './values/dict';
import type { Module, Variable } from './values/module';
import { Shape } from './values/shape';
import { interned } from './values/text';
import type { Value } from './values/value';

const UNMET = new Shape([]);

/** One `.name` in the code. It remembers the last dictionary shape and the last module that it met. */
export class MemberSite {
  readonly name: string;
  readonly key: FieldKey;
  readonly viaSelf: boolean;
  /** The name is private, and this is not `self.name`. Dictionaries have no private keys. */
  readonly isBarred: boolean;

  /** The last shape that had the name, and where. Translated code reads these. */
  shape = UNMET;
  slot = 0;
  private module: Module | undefined = undefined;
  private variable: Variable | undefined = undefined;

  constructor({ name, viaSelf }: MemberReference) {
    this.name = interned(name);
    this.key = interned(fieldKey(name));
    this.viaSelf = viaSelf;
    this.isBarred = name.startsWith('_') && !viaSelf;
  }

  /** A dictionary's entry or a remembered module's member; `undefined` sends the caller to the slow path. */
  peek(object: Value): Value {
    if (!(object instanceof Dict)) return this.peekModule(object);
    return this.findSlot(object) ? object.slots[this.slot] : object.get(this.name);
  }

  peekModule(object: Value): Value {
    return object === this.module ? this.variable?.value : undefined;
  }

  /** Sets a dictionary's entry; false sends the caller to the slow path. */
  poke(object: Value, value: Value): boolean {
    if (!(object instanceof Dict) || value === undefined || !this.findSlot(object)) return false;
    object.watcher?.willSet(this.name);
    object.slots[this.slot] = value;
    return true;
  }

  remember(module: Module): void {
    this.module = module;
    this.variable = module.namespace.variable(this.name);
  }

  private findSlot({ shape }: Dict): boolean {
    if (shape === this.shape) return true;
    const slot = shape.slotOf(this.name);
    if (slot < 0) return false;
    this.shape = shape;
    this.slot = slot;
    return true;
  }
}
