// The codes of `Date.format` that differ: by a rule of their own, or because they show a field as it stands.

import type { Instance } from '../../../vm/values/class';
import { display } from '../../../vm/values/display';
import { readingOf } from '../../../stdlib/date/calendar';
import { checkPart, numberIn } from '../../../stdlib/date/fields';
import { formatMoment, ordinalSuffix, WEEKDAYS } from '../../../stdlib/date/format';
import { monthLength, weekNumber, yearDay } from './calendar';
import { uncarriedParts } from './fields';

/** Anything below 10 gets a zero, even a negative number. */
function padded(value: number): string {
  return (value < 10 ? '0' : '') + display(value);
}

/** Western hours keep a sign of their own after the zero, and the odd seconds stand where the minutes should. */
function offsetText(offset: number, separator: string): string {
  const [hours, seconds] = [Math.trunc(offset / 3600), ((offset % 60) + 60) % 60];
  const zero = Math.abs(hours) < 10 ? '0' : '';
  return `${hours < 0 ? '-' : '+'}${zero}${hours}${separator}${padded(seconds)}`;
}

export function formatDate(date: Instance, format: string): string {
  const [year, month, day, hour, minute, seconds] = uncarriedParts(date);
  const microseconds = numberIn('microseconds', date.$microseconds);
  const zone = {
    name: display(date.$zone),
    offset: numberIn('gmt_offset', date.$gmt_offset),
    isDst: date.$is_dst === true,
  };
  const weekday = (): number => checkPart('week_day', numberIn('week_day', date.$week_day), 0, 7);
  // Midnight is 0 on the 12-hour clock too.
  const clockHour = hour > 12 ? hour - 12 : hour;
  const codes: Partial<Record<string, () => string | number>> = {
    Y: () => year,
    y: () => `${year}`.slice(2, -1),
    t: () => monthLength(month),
    W: () => weekNumber(year, numberIn('year_day', date.$year_day)),
    d: () => padded(day),
    j: () => day,
    S: () => ordinalSuffix(Math.abs(Math.trunc(day)) % 100),
    z: () => yearDay(month, day) - 1,
    l: () => WEEKDAYS[weekday() % 7],
    D: () => WEEKDAYS[weekday() % 7].slice(0, 3),
    N: weekday,
    w: () => weekday() - 1,
    H: () => padded(hour),
    G: () => hour,
    h: () => padded(clockHour),
    g: () => clockHour,
    A: () => (hour < 12 ? 'AM' : 'PM'),
    a: () => (hour < 12 ? 'am' : 'pm'),
    i: () => padded(minute),
    s: () => padded(seconds),
    v: () => Math.trunc(microseconds / 1000),
    u: () => microseconds,
    O: () => offsetText(zone.offset, ''),
    P: () => offsetText(zone.offset, ':'),
    // These two use the 12-hour clock.
    c: () => formatDate(date, 'Y-m-dTh:i:sP'),
    r: () => formatDate(date, 'D, d M Y h:i:s O'),
  };
  const monthStart = { reading: readingOf(year, month, 1), microseconds, zone };
  let text = '';
  for (const [code] of format.matchAll(/\\?./gs)) text += display(codes[code]?.() ?? formatMoment(monthStart, code));
  return text;
}
