// The variables that a call can see where it stands.

import type { Residence } from '../../../compiler/bytecode';
import { Cell } from '../../../vm/values/function';
import type { Value } from '../../../vm/values/value';
import type { Activation } from './stacks';

/** By name, without those that are hidden by others. */
export function residencesIn({ routine, position }: Activation): Map<string, Residence> {
  const current = (routine.chunk.residences ?? []).filter(({ start, end }) => start <= position && position < end);
  return new Map(current.map((residence) => [residence.name, residence]));
}

export function readLocal({ slots }: Activation, register: number): Value {
  const slot = slots[register];
  return slot instanceof Cell ? slot.value : (slot as Value);
}

export function writeLocal({ slots }: Activation, register: number, value: Value): void {
  const slot = slots[register];
  if (slot instanceof Cell) slot.assign(value);
  else slots[register] = value;
}
