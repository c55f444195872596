// Between a moment and the fields that Blade programs see, and may assign to.

import { Fault } from '../../vm/errors';
import { edit, fieldKey, type Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { typeName, type Value } from '../../vm/values/value';
import { microseconds } from '../core/globals';
import { dayOfYear, daysInMonth, readingOf, type Reading } from './calendar';
import { momentAt, type Moment } from './format';
import { localZoneAt } from './zone';

export const MIN_YEAR = 1;
export const MAX_YEAR = 9999;

export function localNow(): Moment {
  const now = microseconds();
  return momentAt(now, localZoneAt(now / 1000));
}

export function checkPart(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const given = `it is ${display(value)}`;
  if (!Number.isInteger(value)) throw new Fault('TypeError', `${name} must be an integer`, given);
  throw new Fault('ValueError', `${name} must be in ${least}..${most}`, given);
}

export type Parts = readonly [year: number, month: number, day: number, hour: number, minute: number, seconds: number];

export function checkedReading([year, month, day, hour, minute, seconds]: Parts, lastSecond = 59): Reading {
  return readingOf(
    checkPart('year', year, MIN_YEAR, MAX_YEAR),
    checkPart('month', month, 1, 12),
    checkPart('day', day, 1, daysInMonth(year, month)),
    checkPart('hour', hour, 0, 23),
    checkPart('minute', minute, 0, 59),
    checkPart('seconds', seconds, 0, lastSecond),
  );
}

export function partsOf(at: Reading): Parts {
  return [
    at.getUTCFullYear(),
    at.getUTCMonth() + 1,
    at.getUTCDate(),
    at.getUTCHours(),
    at.getUTCMinutes(),
    at.getUTCSeconds(),
  ];
}

/** As C's `struct tm` has them, so `year_day` counts from 0. */
export function describeMoment({ reading, microseconds, zone }: Moment): Record<string, Value> {
  const [year, month, day, hour, minute, seconds] = partsOf(reading);
  return {
    ...{ year, month, day, week_day: reading.getUTCDay(), year_day: dayOfYear(reading) },
    ...{ hour, minute, seconds, microseconds, is_dst: zone.isDst, zone: zone.name, gmt_offset: zone.offset },
  };
}

export function storeMoment(date: Instance, { reading, microseconds, zone }: Moment): void {
  const fields = edit(date);
  [fields.$year, fields.$month, fields.$day, fields.$hour, fields.$minute, fields.$seconds] = partsOf(reading);
  fields.$microseconds = microseconds;
  fields.$week_day = reading.getUTCDay();
  fields.$year_day = dayOfYear(reading) + 1;
  fields.$zone = zone.name;
  fields.$is_dst = zone.isDst;
  fields.$gmt_offset = zone.offset;
}

/** So many seconds already reach far beyond the last year. */
const LARGEST_FIELD = 1e12;

export function numberIn(name: string, value: Value): number {
  if (typeof value !== 'number')
    throw new Fault('TypeError', `the ${name} of a Date must be a number, not ${typeName(value ?? null)}`);
  if (Math.abs(value) < LARGEST_FIELD) return value;
  throw new Fault('RangeError', `the ${name} of a Date cannot be ${display(value)}`);
}

/** Fields that a program has pushed out of range carry over, so `date.day += 30` works. */
export function momentOf(date: Instance): Moment {
  const reading = readingOf(
    numberIn('year', date.$year),
    numberIn('month', date.$month),
    numberIn('day', date.$day),
    numberIn('hour', date.$hour),
    numberIn('minute', date.$minute),
    numberIn('seconds', date.$seconds),
  );
  checkPart('year', reading.getUTCFullYear() || 0, MIN_YEAR, MAX_YEAR);
  const zone = {
    name: display(date.$zone),
    offset: numberIn('gmt_offset', date.$gmt_offset),
    isDst: date.$is_dst === true,
  };
  return { reading, microseconds: numberIn('microseconds', date.$microseconds), zone };
}

export function fieldsOf(date: Instance, names: string): [string, Value][] {
  return names.split(' ').map((name) => [name, date[fieldKey(name)]]);
}
