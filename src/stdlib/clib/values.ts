// Blade values as C's, checked against their declared types, and C's values as Blade's.

import { addressOf } from '../../native/address';
import { readCString } from '../../native/c-data';
import type { Pointer } from '../../native/koffi';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { refuseStandIn } from '../../vm/values/native-object';
import { textOfBytes } from '../../vm/values/text';
import { isFunction, isList, typeName, type Value } from '../../vm/values/value';
import { bytesOf } from '../../system/streams/descriptors';
import { NativePointer } from '../../vm/values/pointer';
import { DiskFile } from '../core/file/disk-file';
import { StandardStream } from '../core/file/standard-stream';
import { cStreamOf } from './files';
import { TypeValue, type CType, type NumberType, type PointerType, type StructType } from './types';

/** Is handed whatever must stay alive for as long as C may follow a pointer that was made. */
export type Keeper = (target: object) => void;

/** By size in bytes. */
const INTEGER_RANGES = Array.from({ length: 9 }, (_, size) => 2 ** (8 * size));

/** `role` is such as `argument 1 of puts()`. */
function mismatch(role: string, expected: string, given: Value, hint?: string): Fault {
  return new Fault('TypeError', `${role} must be ${expected}, ${typeName(given)} given`, hint);
}

/** An integer may fit its type as signed or as unsigned, so that -1 and 0xff both serve for all ones. It is given as signed. */
export function toNumber(type: NumberType, value: Value, role: string): number {
  if (typeof value === 'string' && type.kind === 'character' && bytesOf(value).length === 1) return bytesOf(value)[0];
  if (typeof value === 'boolean' && type.code.isInteger) return Number(value);
  if (typeof value !== 'number')
    throw mismatch(role, type.kind === 'bool' ? 'a boolean' : `a number (${type.name})`, value);
  if (type.kind === 'bool') return Number(value !== 0);
  if (!type.code.isInteger) return value;
  const whole = Math.trunc(value);
  const range = INTEGER_RANGES[type.size];
  // The largest 64-bit numbers come from C rounded up.
  if (type.size === 8 && whole === range) return -1;
  if (whole >= -range / 2 && whole < range) return whole >= range / 2 ? whole - range : whole;
  throw new Fault('RangeError', `${role} does not fit ${type.name}: ${display(value)}`);
}

/** An address, or memory to point at. A string is copied, so C cannot change it. */
export function toPointer(type: PointerType, value: Value, role: string, keep: Keeper): Pointer | Uint8Array | null {
  if (value === null) return null;
  if (value instanceof NativePointer && !(value instanceof TypeValue)) {
    keep(value);
    return value.address;
  }
  if (type.kind === 'function')
    throw mismatch(
      role,
      'a callback, a pointer or nil',
      value,
      isFunction(value) ? 'wrap it in create_callback()' : undefined,
    );
  refuseStandIn(value);
  if (type.kind === 'pointer' && (value instanceof DiskFile || value instanceof StandardStream)) {
    keep(value);
    return cStreamOf(value);
  }
  if (typeof value !== 'string' && !(value instanceof Bytes))
    throw mismatch(role, 'a pointer, bytes, a string or nil', value, isList(value) ? 'pack it into bytes' : undefined);
  const memory = typeof value === 'string' ? bytesOf(`${value}\0`) : value.lend().view;
  keep(value instanceof Bytes ? value : memory);
  return memory;
}

export function fromPointer(type: PointerType, address: Pointer | null): Value {
  if (address === null || address === 0n) return null;
  return type.kind === 'text' ? textOfBytes(readCString(address)) : new NativePointer(address);
}

function membersIn(type: StructType, value: Value, role: string): readonly Value[] {
  const { names, members } = type;
  if (isList(value)) {
    if (value.length === members.length) return value;
    throw new Fault('ArgumentError', `${role} must have ${members.length} members, ${value.length} given`);
  }
  if (!(value instanceof Dict) || names === null) throw mismatch(role, 'the bytes or the members of a struct', value);
  const missing = names.find((name) => !value.has(name));
  if (missing !== undefined) throw new Fault('ArgumentError', `${role} lacks the member ${missing}`);
  return names.map((name) => value.get(name));
}

export function checkSize(type: CType, bytes: Uint8Array, role: string): Uint8Array {
  if (bytes.length >= type.size) return bytes;
  throw new Fault('ValueError', `${role} must have ${type.size} bytes, ${bytes.length} given`);
}

function write(type: CType, value: Value, view: DataView, at: number, role: string, keep: Keeper): void {
  switch (type.kind) {
    case 'number':
    case 'character':
    case 'bool':
      return type.code.write(view, at, toNumber(type, value, role));
    case 'pointer':
    case 'text':
    case 'function': {
      const target = toPointer(type, value, role, keep) ?? 0n;
      return view.setBigUint64(at, typeof target === 'bigint' ? target : addressOf(target), true);
    }
    case 'struct':
      if (value instanceof Bytes) {
        keep(value);
        return new Uint8Array(view.buffer).set(checkSize(type, value.view, role).subarray(0, type.size), at);
      }
      return membersIn(type, value, role).forEach((member, index) => {
        const memberRole = `member ${type.names?.[index] ?? index + 1} of ${role}`;
        write(type.members[index], member, view, at + type.offsets[index], memberRole, keep);
      });
  }
}

/** The value as it lies in C's memory. */
export function encode(type: CType, value: Value, role: string, keep: Keeper): Uint8Array {
  const buffer = new ArrayBuffer(type.size);
  write(type, value, new DataView(buffer), 0, role, keep);
  return new Uint8Array(buffer);
}

/** A struct stays bytes. */
export function decode(type: CType, bytes: Uint8Array, at = 0): Value {
  const view = new DataView(bytes.buffer, bytes.byteOffset + at, type.size);
  switch (type.kind) {
    case 'number':
    case 'character':
      return type.code.read(view, 0);
    case 'bool':
      return bytes[at] !== 0;
    case 'pointer':
    case 'text':
    case 'function':
      return fromPointer(type, view.getBigUint64(0, true));
    default:
      return Bytes.copyOf(bytes.subarray(at, at + type.size));
  }
}

export function decodeMembers(type: StructType, bytes: Uint8Array): Value[] | Dict {
  const values = type.members.map((member, index) => decode(member, bytes, type.offsets[index]));
  return type.names === null ? values : Dict.from(type.names.map((name, index) => [name, values[index]]));
}
