import { paramKind } from '../declare/params';
import { NativeObject, Passport } from './native-object';
import { SOLE_KEY } from './watcher';

const passport: Passport = Passport.issue<NativePointer>('', 'pointer', {
  save: ({ address, label }) => [String(address), label],
  revive: ([address, label]) => new NativePointer(BigInt(address ?? 0), String(label)),
  load: (moved, [address]) => moved.moveTo(BigInt(address ?? 0)),
});

/** An address in the process's memory. Only a module that needs the `ffi` permission may follow one. */
export class NativePointer extends NativeObject {
  readonly typeName = 'pointer';
  override readonly passport?: Passport = passport;

  constructor(
    public address: bigint,
    readonly label = '<void *>',
  ) {
    super();
  }

  moveTo(address: bigint): void {
    this.watcher?.willSet(SOLE_KEY);
    this.address = address;
  }

  describe(): string {
    return this.label;
  }
}

export const pointer = paramKind('pointer', (value) => value instanceof NativePointer);
