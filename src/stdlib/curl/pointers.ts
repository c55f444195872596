// What `get_pointer()` has handed out. C code may hold such an address, so its memory stays until its owner is closed.

import type { Pointer } from '../../native/koffi';
import type { Instance } from '../../vm/values/class';
import type { Value } from '../../vm/values/value';
import type { Service } from '../../vm/vm';
import { NativePointer } from '../../vm/values/pointer';

interface Loan {
  readonly pointer: NativePointer;
  readonly free: () => void;
}

export class LentPointers implements Service {
  private readonly loans = new Map<Instance, Loan>();
  private readonly owners = new WeakMap<NativePointer, Instance>();

  lend(owner: Instance, make: () => readonly [address: Pointer | null, free: () => void]): NativePointer {
    const known = this.loans.get(owner);
    if (known !== undefined) return known.pointer;
    const [address, free] = make();
    const pointer = new NativePointer(address ?? 0n);
    this.loans.set(owner, { pointer, free });
    this.owners.set(pointer, owner);
    return pointer;
  }

  /** `set_option` takes a pointer in its owner's place, and never follows the address. */
  resolve(value: Value): Value {
    return (value instanceof NativePointer ? this.owners.get(value) : undefined) ?? value;
  }

  recall(owner: Instance): void {
    const loan = this.loans.get(owner);
    this.loans.delete(owner);
    loan?.free();
  }

  close(): void {
    for (const owner of this.loans.keys()) this.recall(owner);
  }
}
