// How a value of each type passes between Blade and C, as an argument or a result.

import { structConverter, type Foreign } from '../../native/foreign';
import type { Pointer } from '../../native/koffi';
import { Bytes } from '../../vm/values/bytes';
import type { Value } from '../../vm/values/value';
import type { CType } from './types';
import { encode, fromPointer, toNumber, toPointer, type Keeper } from './values';

export type Sender = (value: Value) => Foreign;
export type Receiver = (foreign: Foreign) => Value;

export function senderOf(type: CType, role: string, keep: Keeper): Sender {
  switch (type.kind) {
    case 'number':
    case 'character':
    case 'bool':
      return (value) => toNumber(type, value, role);
    case 'pointer':
    case 'text':
    case 'function':
      return (value) => toPointer(type, value, role, keep);
    case 'struct': {
      const converter = structConverter(type.layout);
      return (value) => converter.fromBytes(encode(type, value, role, keep));
    }
    default:
      return () => undefined;
  }
}

export function receiverOf(type: CType): Receiver {
  switch (type.kind) {
    case 'number':
    case 'character':
      return Number;
    case 'bool':
      return (foreign) => foreign !== 0;
    case 'pointer':
    case 'text':
    case 'function':
      return (foreign) => fromPointer(type, foreign as Pointer | null);
    case 'struct': {
      const converter = structConverter(type.layout);
      return (foreign) => {
        const bytes = Bytes.zeros(type.size);
        converter.intoBytes(foreign, bytes.buffer);
        return bytes;
      };
    }
    default:
      return () => undefined;
  }
}

/** What C gets from a callback that has failed. */
export function zeroOf(type: CType): Foreign {
  if (type.kind === 'struct') return structConverter(type.layout).fromBytes(new Uint8Array(type.size));
  return type.layout === 'void *' ? null : 0;
}
