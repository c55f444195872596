// Guesses which dictionary literal an `object.name` will meet. With the value's place known at translation,
// V8 need not allocate a record that never leaves the code that it inlines.

import type { Chunk } from '../../compiler/bytecode';
import type { Routine } from '../routine';
import { Shape, type Key } from '../values/shape';

const recordsByKey = new WeakMap<Chunk, Map<Key, readonly Key[]>>();

function index(chunk: Chunk, records = new Map<Key, readonly Key[]>()): Map<Key, readonly Key[]> {
  for (const child of chunk.children) index(child, records);
  for (const keys of chunk.records) for (const key of keys) records.set(key, keys);
  return records;
}

function recordWith(chunk: Chunk, name: string): readonly Key[] | undefined {
  let records = recordsByKey.get(chunk);
  if (records === undefined) recordsByKey.set(chunk, (records = index(chunk)));
  return records.get(name);
}

/** A literal of the function itself, or else of its script. */
export function guessShape(routine: Routine, name: string): Shape | undefined {
  const keys = recordWith(routine.chunk, name) ?? recordWith(routine.script.chunk, name);
  return keys && Shape.of(keys);
}
