import { paramKind } from '../vm/declare/params';
import { NativeObject, Passport } from '../vm/values/native-object';

const passport: Passport = Passport.issue<NativePointer>('', 'pointer', {
  save: ({ address, label }) => [String(address), label],
  revive: ([address, label]) => new NativePointer(BigInt(address ?? 0), String(label)),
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

  describe(): string {
    return this.label;
  }
}

export const pointer = paramKind('pointer', (value) => value instanceof NativePointer);
