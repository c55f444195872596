// zlib's numeric settings, checked before Node sees them.

import { Fault } from '../../vm/errors';
import { display } from '../../vm/values/display';
import type { Format } from './decompressor';

export interface Tuning {
  readonly level: number;
  readonly strategy: number;
}

export function checkSetting(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new Fault('ValueError', `${name} must be an integer in ${least}..${most}, not ${display(value)}`);
}

export function tuningOf(level: number, strategy: number): Tuning {
  return { level: checkSetting('level', level, -1, 9), strategy: checkSetting('strategy', strategy, 0, 4) };
}

/** `wbits` holds both the format and the size of the window. `undefined` stands for zlib or gzip, as the data shows. */
export function splitWbits(wbits: number): [format: Format | undefined, windowBits: number] {
  return wbits < 0 ? ['deflate', -wbits] : [wbits < 16 ? 'zlib' : wbits < 32 ? 'gzip' : undefined, wbits % 16];
}

export function invalidWbits(wbits: number, allowed: string): Fault {
  return new Fault('ValueError', `wbits must be ${allowed}, not ${display(wbits)}`);
}
