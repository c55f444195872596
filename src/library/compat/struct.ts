import { viewOf } from '../../system/binary';
import { whole } from '../../vm/declare/params';
import { checkLength } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import type { List } from '../../vm/values/list';
import { spread, structModule } from '../../stdlib/struct';
import { numberCode, type Code, type Step } from '../../stdlib/struct/codes';
import { pack } from '../../stdlib/struct/pack';
import { stepsOf, unpack } from '../../stdlib/struct/unpack';
import { Variants } from './variants';

export const variants = new Variants();

function signedLong(isLittle: boolean): Code {
  return { ...numberCode('q'), read: (view, at) => Number(view.getBigInt64(at, isLittle)) };
}

/** Every 64-bit integer is read as signed, so a negative number that was packed comes back. */
const SIGNED = new Map(Object.entries({ Q: numberCode('q'), J: signedLong(false), P: signedLong(true) }));

/** Going back by any count goes to the start. Going to the start, or past the end, does nothing. */
function variedStep(step: Step, size: number): Step {
  const { letter, code, count } = step;
  if (code.kind === 'back' && count !== 0) return { ...step, code: { kind: 'seek' }, count: 0 };
  if (code.kind === 'seek' && (count === 0 || (count ?? 0) > size)) return { ...step, count: undefined };
  return { ...step, code: SIGNED.get(letter) ?? code };
}

variants.vary(structModule, 'unpack', (format: string, data: string | Bytes, offset: number) => {
  const [view, start] = [viewOf(data), whole(offset)];
  return unpack(format, view, start, () => stepsOf(format).map((step) => variedStep(step, view.length - start)));
});

function numbersIn({ view }: Bytes): List {
  checkLength('list', view.length);
  return Array.from(view);
}

function beforeNul(text: Uint8Array): Uint8Array {
  const end = text.indexOf(0);
  return end < 0 ? text : text.subarray(0, end);
}

// Bytes stand for their numbers, so a code for text takes the digits of the first.
variants.vary(structModule, 'pack', (format: string, values: List) =>
  pack(format, spread(values.map((value) => (value instanceof Bytes ? numbersIn(value) : value))), beforeNul),
);

variants.vary(structModule, 'pack_from', (format: string, values: List) => pack(format, values, beforeNul));
