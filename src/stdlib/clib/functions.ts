// C functions that Blade can call. Each is a method bound to an instance, since that can cross to a thread.

import { functionAt, type ForeignFunction } from '../../native/foreign';
import { any } from '../../vm/declare/params';
import { ClassSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { edit } from '../../vm/values/class';
import { BoundMethod } from '../../vm/values/function';
import { NativeObject, Passport, refuseStandIn } from '../../vm/values/native-object';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { NativePointer } from '../../vm/values/pointer';
import { Failures } from './failures';
import { Lifetimes } from './lifetimes';
import { receiverOf, senderOf, type Receiver, type Sender } from './passing';
import type { Signature } from './signature';
import { describeType, typeFrom, type Description } from './types';

const passport = Passport.issue<Binding>('clib', 'function', {
  save: ({ name, code, signature: { result, params } }) => [
    name,
    String(code.address),
    JSON.stringify([result, ...params].map(describeType)),
  ],
  revive: ([name, address, types], vm) => {
    const [result, ...params] = (JSON.parse(String(types)) as Description[]).map(typeFrom);
    return new Binding(vm, String(name), new NativePointer(BigInt(address ?? 0)), { result, params });
  },
});

class Binding extends NativeObject {
  readonly typeName = 'pointer';
  override readonly passport?: Passport;

  private readonly native: ForeignFunction;
  private readonly senders: readonly Sender[];
  private readonly receive: Receiver;
  private readonly failures: Failures;
  /** What the arguments of the calls under way point to. */
  private readonly inUse: object[] = [];

  constructor(
    private readonly vm: Vm,
    readonly name: string,
    /** Holding a callback keeps it from being freed. */
    readonly code: NativePointer,
    readonly signature: Signature,
  ) {
    super();
    if (code.passport !== undefined) this.passport = passport;
    const [{ result, params }, { briefly }] = [signature, vm.service(Lifetimes)];
    const keep = (target: object): void => {
      this.inUse.push(target);
      briefly(target);
    };
    this.native = functionAt(
      code.address,
      result.layout,
      params.map(({ layout }) => layout),
    );
    this.senders = params.map((type, index) => senderOf(type, `argument ${index + 1} of ${name}()`, keep));
    this.receive = receiverOf(result);
    this.failures = vm.service(Failures);
  }

  describe(): string {
    return `<void *clib::function(${this.name})>`;
  }

  call(args: readonly Value[]): Value {
    const { senders, inUse } = this;
    if (args.length !== senders.length)
      throw new Fault('ArgumentError', `${this.name}() expects ${senders.length} arguments, ${args.length} given`);
    const outer = inUse.length;
    try {
      // C may write to the same streams and files.
      this.vm.flush();
      return this.receive(this.callNative(senders.map((send, index) => send(args[index]))));
    } finally {
      if (inUse.length > outer) inUse.length = outer;
    }
  }

  private callNative(args: unknown[]): unknown {
    const { failures, native } = this;
    // Ctrl-C may have left one behind.
    failures.take();
    const result = native(...args);
    const failure = failures.take();
    if (failure !== undefined) throw failure.error;
    return result;
  }
}

export const CFunction = new ClassSpec(['clib', '_CFunction'], { doc: 'A C function.', fields: { _binding: null } });

CFunction.define('call', {
  doc: 'Calls it.',
  params: [any('args').rest()],
  run: ({ $_binding: binding }, args) => {
    refuseStandIn(binding);
    if (!(binding instanceof Binding)) throw new Fault('ValueError', 'no C function has been defined');
    return binding.call(args);
  },
});

export function defineFunction(vm: Vm, name: string, code: NativePointer, signature: Signature): Value {
  const holder = vm.builtins.blankInstance(CFunction);
  edit(holder).$_binding = new Binding(vm, name, code, signature);
  const call = holder.class.methods.get('call');
  return call && new BoundMethod(holder, call);
}
