// Calls a native function's own code, with its argument checks inline, rather than through its entry.
// All entries share their source, and so V8's type feedback; this way it sees `self.push(item)` at the call itself.

import type { Instruction } from '../../compiler/instructions';
import { codeOf, specInForce } from '../declare/bind';
import type { Param } from '../declare/params';
import type { FunctionSpec } from '../declare/specs';
import { all, type Context } from './context';
import { literal } from './generator';

export interface DirectCall {
  /** Where this fails, the entry must be called, and will word the complaint. */
  readonly guard: string;
  readonly call: string;
}

function check(c: Context, { type, accepts }: Param, slot: number): string {
  if (!c.isRegister(slot)) return String(accepts(c.constant(slot)));
  if (type === 'number' || type === 'string') return c.is(slot, type);
  return type === 'any' ? 'true' : `${c.code.link(accepts, 'accepts')}(r${slot})`;
}

function fallbackOf(c: Context, { traits: { fallback } }: Param): string {
  return typeof fallback === 'object' && fallback !== null ? c.code.link(fallback, 'fallback') : literal(fallback);
}

/** A method's `receiver` is known to be of its type. `undefined` where the call is sure to need the entry. */
export function directCall(
  c: Context,
  declared: FunctionSpec,
  instruction: Instruction,
  receiver?: string,
): DirectCall | undefined {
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
    ...(variadic ? [`[${c.values(values.slice(named.length)).join(', ')}]`] : []),
    c.code.link(c.vm, 'vm'),
  ];
  const { stack } = c.vm;
  const toll = stack.toll === 0 ? '' : `${c.code.link(stack, 'stack')}.fuel -= ${stack.toll}, `;
  return {
    guard: all(...values.map((slot, index) => check(c, params[Math.min(index, params.length - 1)], slot))),
    call: `(${c.publishDepth}, ${toll}${c.code.link(run, 'native')}(${args.join(', ')}))`,
  };
}
