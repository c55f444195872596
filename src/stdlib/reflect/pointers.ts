// Pointers to Blade values, for handing to C. Only bytes have memory that C may see; any other value gets a stand-in.

import { addressOf } from '../../native/address';
import { cached } from '../../vm/cached';
import { any, number } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { encodeUtf8 } from '../../vm/values/utf8';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { NativePointer, pointer } from '../../vm/values/pointer';
import { reflect } from './module';

/** C may keep an address for ever, so whatever has given one stays until the program ends. */
class PinnedMemory {
  private readonly pinned = new Map<Value | Uint8Array, Uint8Array>();

  addressOf(value: Value): bigint {
    if (value instanceof NativePointer) return value.address;
    if (value === null || value === undefined) return 0n;
    const owner = value instanceof Bytes ? value.lend().buffer : value;
    const memory = cached(this.pinned, owner, () => memoryFor(owner));
    return addressOf(memory);
  }
}

function memoryFor(owner: Value | Uint8Array): Uint8Array {
  if (owner instanceof Uint8Array) return owner;
  if (typeof owner === 'string') return encodeUtf8(`${owner}\0`);
  if (typeof owner === 'number') return new Uint8Array(Float64Array.of(owner).buffer);
  return Uint8Array.of(Number(owner === true));
}

const addressIn = (vm: Vm, value: Value): bigint => vm.service(PinnedMemory).addressOf(value);

reflect.define('is_ptr', {
  doc: 'Whether the value is a pointer.',
  params: [any('value')],
  example: ['reflect.is_ptr([])', 'false'],
  run: (value) => value instanceof NativePointer,
});

reflect.define('get_ptr', {
  doc:
    'A pointer to the contents of bytes, or to a copy of a string (ending in NUL), a number (as a double) or a ' +
    'boolean. For nil it is NULL; for any other value it serves only to tell that value from others.',
  params: [any('value')],
  needs: 'ffi',
  example: ['reflect.is_ptr(reflect.get_ptr(bytes(4)))', 'true'],
  run: (value, vm) => (value instanceof NativePointer ? value : new NativePointer(addressIn(vm, value))),
});

reflect.define('set_ptr', {
  doc: 'Makes the pointer point where `get_ptr(value)` does.',
  params: [pointer('pointer'), any('value')],
  needs: 'ffi',
  example: ["var p = reflect.get_ptr('a'); reflect.set_ptr(p, nil); reflect.get_address(p)", '0'],
  run: (target, value, vm) => {
    target.moveTo(addressIn(vm, value));
  },
});

reflect.define('get_address', {
  doc: 'The address in `get_ptr(value)` as a number, but 0 for a number or a boolean.',
  params: [any('value')],
  needs: 'ffi',
  example: ['reflect.get_address(bytes(4)) > 0', 'true'],
  run: (value, vm) => (typeof value === 'number' || typeof value === 'boolean' ? 0 : Number(addressIn(vm, value))),
});

reflect.define('ptr_from_address', {
  doc: 'A pointer to the address.',
  params: [number('address')],
  needs: 'ffi',
  example: ['reflect.get_address(reflect.ptr_from_address(4096))', '4096'],
  run: (address) => {
    if (Number.isInteger(address) && address >= 0 && address < 2 ** 64) return new NativePointer(BigInt(address));
    throw new Fault('ValueError', 'an address must be a whole number from 0 to 2 ** 64 - 1');
  },
});
