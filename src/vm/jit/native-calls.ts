// Calls a native function's own code, with its argument checks inline, rather than through its entry.
// All entries share their source, and so V8's type feedback; this way it sees `self.push(item)` at the call itself.

import type { Instruction } from '../../compiler/instructions';
import { codeOf, specInForce } from '../declare/bind';
import type { Param } from '../declare/params';
import type { FunctionSpec } from '../declare/specs';
import type { Context } from './context';
import { literal } from './generator';
import { all, array, call, register, sequence } from './syntax';

/** A call that is right wherever its guard holds. */
export interface GuardedCall {
  readonly guard: string;
  readonly call: string;
}

function check(c: Context, { type, accepts }: Param, slot: number): string {
  if (!c.isRegister(slot)) return String(accepts(c.constant(slot)));
  if (type === 'number' || type === 'string') return c.is(slot, type);
  return type === 'any' ? 'true' : call(c.code.link(accepts, 'accepts'), register(slot));
}

function fallbackOf(c: Context, { traits: { fallback } }: Param): string {
  return typeof fallback === 'object' && fallback !== null ? c.code.link(fallback, 'fallback') : literal(fallback);
}

/** `stack.fuel -= toll`, where built-ins use fuel. */
function payToll({ vm: { stack }, code }: Context): string[] {
  return stack.toll === 0 ? [] : [`${code.link(stack, 'stack')}.fuel -= ${stack.toll}`];
}

/**
 * A method's `receiver` is known to be of its type. `undefined` where the call is sure to need the entry.
 * Where the guard fails, the entry must be called too, and will word the complaint.
 *
 *     guard: typeof r2 === 'number' && accepts(r3)
 *     call:  (stack.depth = d, native(receiver, r2, r3, fallback, vm))
 */
export function directCall(
  c: Context,
  declared: FunctionSpec,
  instruction: Instruction,
  receiver?: string,
): GuardedCall | undefined {
  const spec = specInForce(c.vm, declared);
  const { params, variadic, needs } = spec;
  const { values } = instruction;
  const named = variadic ? params.slice(0, -1) : params;
  const run = receiver === undefined ? spec.plain : spec.run;
  const fits =
    (variadic || values.length <= named.length) &&
    named.slice(values.length).every(({ traits }) => traits.presence === 'optional');
  if (run === undefined || !fits || needs !== undefined || codeOf(c.vm, spec) !== spec.run) return undefined;
  const args = [
    ...(receiver === undefined ? [] : [receiver]),
    ...named.map((param, index) => (index < values.length ? c.value(values[index]) : fallbackOf(c, param))),
    ...(variadic ? [array(c.values(values.slice(named.length)))] : []),
    c.code.link(c.vm, 'vm'),
  ];
  return {
    guard: all(...values.map((slot, index) => check(c, params[Math.min(index, params.length - 1)], slot))),
    call: sequence(c.publishDepth, ...payToll(c), call(c.code.link(run, 'native'), ...args)),
  };
}
