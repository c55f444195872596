// A PagedValue's value as plain bytes, and a description from which they can be read back.
// The bytes are what C code sees through `raw_pointer`: doubles, 4-byte booleans, UTF-8 and bytes, with no padding.

import { deserialize, serialize } from 'node:v8';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { Dict, type Key } from '../../vm/values/dict';
import { admit, textOfBytes } from '../../vm/values/text';
import { isList, typeName, type Value } from '../../vm/values/value';
import { bytesOf } from '../../system/streams/descriptors';

type Part = readonly [type: string, size: number];

interface Layout {
  readonly shape: 'nothing' | 'single' | 'list' | 'dictionary';
  readonly parts: readonly Part[];
  readonly keys?: readonly Key[];
}

export interface Packed {
  readonly data: Uint8Array;
  readonly layout: Uint8Array;
}

function bytesOfPart(value: Value): Uint8Array {
  if (typeof value === 'number') return new Uint8Array(Float64Array.of(value).buffer);
  if (typeof value === 'boolean') return new Uint8Array(Int32Array.of(Number(value)).buffer);
  if (typeof value === 'string') return bytesOf(value);
  if (value instanceof Bytes) return value.view;
  const hint =
    isList(value) || value instanceof Dict ? 'lists and dictionaries cannot be nested in a PagedValue' : undefined;
  throw new Fault('TypeError', `object of type ${typeName(value)} not allowed here`, hint);
}

function valueOfPart(type: string, bytes: Buffer): Value {
  if (type === 'number') return bytes.readDoubleLE();
  if (type === 'boolean') return bytes.readInt32LE() !== 0;
  return type === 'string' ? textOfBytes(bytes) : Bytes.copyOf(bytes);
}

export function pack(value: Value): Packed {
  const shape = value === null ? 'nothing' : isList(value) ? 'list' : value instanceof Dict ? 'dictionary' : 'single';
  const items = value === null ? [] : isList(value) ? value : value instanceof Dict ? value.values() : [value];
  const pieces = items.map(bytesOfPart);
  const parts = pieces.map((piece, index): Part => [typeName(items[index]), piece.length]);
  const layout: Layout = { shape, parts, keys: value instanceof Dict ? value.keys() : undefined };
  return { data: Buffer.concat(pieces), layout: serialize(layout) };
}

export function unpack({ data, layout }: Packed): Value {
  if (layout.length === 0) return null;
  const { shape, parts, keys = [] } = deserialize(layout) as Layout;
  let end = 0;
  const items = parts.map(([type, size]) =>
    valueOfPart(type, Buffer.from(data.buffer, data.byteOffset + (end += size) - size, size)),
  );
  if (shape !== 'dictionary') return shape === 'list' ? items : (items[0] ?? null);
  return Dict.from(keys.map((key, index) => [typeof key === 'string' ? admit(key) : key, items[index]]));
}
