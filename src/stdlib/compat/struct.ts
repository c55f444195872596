import { viewOf } from '../../system/binary';
import { whole } from '../../vm/declare/params';
import type { Bytes } from '../../vm/values/bytes';
import { structModule } from '../struct';
import { numberCode, type Code, type Step } from '../struct/codes';
import { stepsOf, unpack } from '../struct/unpack';
import { Variants } from './variants';

export const variants = new Variants();

function signedLong(isLittle: boolean): Code {
  return { ...numberCode('q'), read: (view, at) => Number(view.getBigInt64(at, isLittle)) };
}

/** Every 64-bit integer is read as signed, so a negative number that was packed comes back. */
const SIGNED = new Map(Object.entries({ Q: numberCode('q'), J: signedLong(false), P: signedLong(true) }));

function signedStepsOf(format: string): Step[] {
  return stepsOf(format).map((step) => ({ ...step, code: SIGNED.get(step.letter) ?? step.code }));
}

variants.vary(structModule, 'unpack', (format: string, data: string | Bytes, offset: number) =>
  unpack(format, viewOf(data), whole(offset), signedStepsOf),
);
