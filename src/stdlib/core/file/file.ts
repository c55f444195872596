import type { Unread } from '../../../system/streams/lines';
import { NativeObject } from '../../../vm/values/native-object';
import { paramKind } from '../../../vm/declare/params';

/** What `file()` and the standard streams have in common. */
export abstract class BladeFile extends NativeObject {
  readonly typeName = 'file';
  /** What `lines()` found at its start. */
  encodingOfLines: string | undefined = undefined;

  constructor(
    readonly path: string,
    /** As C's `fopen` takes it. */
    readonly mode: string,
  ) {
    super();
  }

  get isBinary(): boolean {
    return this.mode.includes('b');
  }

  describe(): string {
    return `<file at ${this.path} in mode ${this.mode}>`;
  }

  abstract get isOpen(): boolean;
  /** -1 while it is closed. */
  abstract get descriptor(): number;
  /** Does nothing if it is open, and leaves it closed if it cannot be opened. */
  abstract tryOpen(): void;
  abstract close(): void;
  abstract flush(): void;
  /** `whole` opens it first if need be and closes it afterwards, as `read` and `write` do. */
  abstract read(count: number | undefined, whole: boolean): Uint8Array;
  /** Lends what is unread, unless it is closed. `suffices` tells whether the bytes at hand are all that will be wanted. */
  abstract scan<T>(read: (input: Unread) => T, suffices: (atHand: Uint8Array) => boolean): T | undefined;
  abstract write(data: string | Uint8Array, whole: boolean): void;
}

export const file = paramKind('file', (value) => value instanceof BladeFile);
