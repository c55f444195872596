// Blade functions that C can call.

import { registerCallback, unregisterCallback } from '../../native/foreign';
import type { Pointer } from '../../native/koffi';
import { Fault } from '../../vm/errors';
import type { Value } from '../../vm/values/value';
import type { Service, Vm } from '../../vm/vm';
import { collectGarbage } from '../../system/v8/garbage';
import { NativePointer } from '../../vm/values/pointer';
import { Failures } from './failures';
import { Lifetimes } from './lifetimes';
import { receiverOf, senderOf, zeroOf } from './passing';
import type { Signature } from './signature';

/** Half of what koffi has for the whole process. */
const MAX_CALLBACKS = 4096;

/** It runs only in the thread that made it, so it crosses to no other. */
class Callback extends NativePointer {
  override readonly passport = undefined;
}

export class Callbacks implements Service {
  private readonly registered = new Map<Pointer, Callback | WeakRef<Callback>>();

  constructor(private readonly vm: Vm) {}

  create(callee: Value, { result, params }: Signature): NativePointer {
    const { vm } = this;
    const send = senderOf(result, 'the result of the callback', vm.service(Lifetimes).briefly);
    const [receivers, zero] = [params.map(receiverOf), zeroOf(result)];
    const run = vm.service(Failures).guarded((...args) => {
      vm.host.poll?.();
      const answer = send(vm.call(callee, ...receivers.map((receive, index) => receive(args[index]))));
      vm.flush();
      return answer;
    }, zero);
    this.makeRoom();
    const address = registerCallback(
      run,
      result.layout,
      params.map(({ layout }) => layout),
    );
    const callback = new Callback(address, '<void *clib::callback>');
    this.registered.set(address, callback);
    return callback;
  }

  /** C may still have a callback that the program has dropped, so those go only when there is no other way. */
  private makeRoom(): void {
    if (this.registered.size < MAX_CALLBACKS) return;
    this.weaken();
    collectGarbage();
    for (const [address, held] of this.registered) {
      if (held instanceof WeakRef && held.deref() === undefined) this.remove(address);
    }
    if (this.registered.size >= MAX_CALLBACKS)
      throw new Fault('RangeError', `a program may hold at most ${MAX_CALLBACKS} callbacks`);
  }

  private weaken(): void {
    for (const [address, held] of this.registered)
      if (held instanceof Callback) this.registered.set(address, new WeakRef(held));
  }

  private remove(address: Pointer): void {
    this.registered.delete(address);
    unregisterCallback(address);
  }

  close(): void {
    for (const address of this.registered.keys()) this.remove(address);
  }
}
