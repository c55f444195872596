// Guesses about an `object.name`, from what the rest of its script does with that name. The code checks each of them.

import type { Chunk } from '../../compiler/bytecode';
import { instructionsOf, Op } from '../../compiler/instructions';
import type { Routine } from '../routine';
import { Shape, type Key } from '../values/shape';

/** By name: the keys of a dictionary literal that has it, or `null` if it is only assigned. */
type Uses = Map<Key, readonly Key[] | null>;

const known = new WeakMap<Chunk, Uses>();

function gather(chunk: Chunk, uses: Uses): Uses {
  for (const child of chunk.children) gather(child, uses);
  for (const { op, operands } of instructionsOf(chunk.code, 0, chunk.code.length)) {
    const assigned = op === Op.SetMember ? chunk.members[operands[1]].name : undefined;
    if (assigned !== undefined && !uses.has(assigned)) uses.set(assigned, null);
  }
  for (const keys of chunk.records) for (const key of keys) uses.set(key, keys);
  return uses;
}

function usesIn(chunk: Chunk): Uses {
  let uses = known.get(chunk);
  if (uses === undefined) known.set(chunk, (uses = gather(chunk, new Map())));
  return uses;
}

/**
 * A literal of the function itself, or else of its script. With the value's place known at translation, V8 need not
 * allocate a record that never leaves the code that it inlines.
 */
export function guessShape(routine: Routine, name: string): Shape | undefined {
  const keys = usesIn(routine.chunk).get(name) ?? usesIn(routine.script.chunk).get(name);
  return keys ? Shape.of(keys) : undefined;
}

/** Whether `object.name()` may well call a function in a field or an entry, rather than a method. */
export function mayBeHeld(routine: Routine, name: string): boolean {
  return usesIn(routine.script.chunk).has(name);
}
