import { edit, type Instance } from '../../../vm/values/class';
import type { Dict } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import type { Vm } from '../../../vm/vm';
import { DateClass, dateModule, partsAt, splitTime } from '../../../stdlib/date';
import { DAY_SECONDS, isLeap, JULIAN_DATE_OF_1970, readingOf } from '../../../stdlib/date/calendar';
import { checkedReading, checkPart, MAX_YEAR, MIN_YEAR, numberIn, type Parts } from '../../../stdlib/date/fields';
import { timeOfLocal } from '../../../stdlib/date/zone';
import { standard, Variants } from '../variants';
import {
  daysBeforeMonth,
  daysBeforeYear,
  julianDate,
  monthLength,
  secondsOf,
  shownParts,
  weekday,
  weekNumber,
  yearDay,
} from './calendar';
import { uncarriedParts } from './fields';
import { formatDate } from './format';

export const variants = new Variants();

const construct = standard(DateClass, 'Date');
const LAST_DAY = 2 ** 31 - 1;

/** A negative part counts as left out. */
function partOr(omitted: number, part: number): number {
  return part < 0 ? omitted : part;
}

type AfterYear = [month: number, day: number, hour: number, minute: number, seconds: number, fraction: number, vm: Vm];

// The day may be past the month's end, as `from_time` gives it and so as it may have been stored.
variants.vary(DateClass, 'Date', (self: Instance, year: number | undefined, ...rest: AfterYear) => {
  const [givenMonth, givenDay, hour, minute, seconds, fraction, vm] = rest;
  const [month, day] = [partOr(1, givenMonth), partOr(1, givenDay)];
  construct(self, year, month, 1, ...[hour, minute, seconds, fraction].map((part) => partOr(0, part)), vm);
  const fields = edit(self);
  if (year === undefined) {
    // The present counts the days of its year from 0.
    fields.$year_day = numberIn('year_day', self.$year_day) - 1;
    return;
  }
  fields.$day = checkPart('day', day, 0, LAST_DAY);
  fields.$week_day = weekday(year, month, day);
  fields.$year_day = yearDay(month, day);
});

variants.vary(DateClass, 'to_time', (self: Instance) => {
  const seconds = secondsOf(uncarriedParts(self)) - numberIn('gmt_offset', self.$gmt_offset);
  return seconds + numberIn('microseconds', self.$microseconds) / 1e6;
});

// The fraction of a second is dropped.
variants.vary(dateModule, 'from_time', (time: number, vm: Vm) => {
  const [seconds] = splitTime(time);
  return vm.construct(DateClass, ...shownParts(partsAt(seconds, `time ${display(time)}`)));
});

// Every month takes 31 days, and carries the excess.
variants.vary(dateModule, 'mktime', (...[year, month, day, hour, minute, seconds, isDst]: [...Parts, boolean?]) => {
  checkedReading([year, month, 1, hour, minute, seconds], 60);
  return timeOfLocal(readingOf(year, month, checkPart('day', day, 1, 31), hour, minute, seconds), isDst);
});

// The offset is ignored.
variants.vary(DateClass, 'jd', (self: Instance) => julianDate(uncarriedParts(self)));

const fromJulianDate = standard(dateModule, 'from_jd');

// A time just short of a whole second is cut to the one before.
variants.vary(dateModule, 'from_jd', (julian: number, vm: Vm) => {
  if (!(julian >= 0)) return fromJulianDate(julian, vm);
  const days = Math.floor(julian - JULIAN_DATE_OF_1970);
  const seconds = days * DAY_SECONDS + Math.floor((julian - JULIAN_DATE_OF_1970 - days) * DAY_SECONDS);
  return vm.construct(DateClass, ...partsAt(seconds, `Julian date ${display(julian)}`));
});

variants.vary(DateClass, 'is_leap', (self: Instance) => isLeap(uncarriedParts(self)[0]));

variants.vary(DateClass, 'days_in_month', (self: Instance) => {
  const [year, month] = uncarriedParts(self);
  return monthLength(month, year);
});

const standardDaysBeforeMonth = standard(DateClass, 'days_before_month');
const standardDaysBeforeYear = standard(DateClass, 'days_before_year');

// Where C Blade has no value, the standard code gives one, or the error.
variants.vary(DateClass, 'days_before_month', (self: Instance, month: number, vm: Vm) => {
  const days = daysBeforeMonth(uncarriedParts(self), checkPart('month', month, 1, 12));
  return days ?? standardDaysBeforeMonth(self, month, vm);
});

variants.vary(DateClass, 'days_before_year', (self: Instance, year: number, vm: Vm) => {
  const parts = uncarriedParts(self);
  const days = checkPart('year', year, MIN_YEAR, MAX_YEAR) > parts[0] ? daysBeforeYear(parts, year) : undefined;
  return days ?? standardDaysBeforeYear(self, year, vm);
});

const gmtime = standard(dateModule, 'gmtime');

variants.vary(dateModule, 'gmtime', (vm: Vm) => {
  const now = gmtime(vm) as Dict;
  now.set('zone', 'GMT');
  return now;
});

variants.vary(DateClass, 'weekday', (self: Instance) => {
  const [year, month, day] = uncarriedParts(self);
  return weekday(year, month, day);
});

variants.vary(DateClass, 'week_number', (self: Instance) =>
  weekNumber(uncarriedParts(self)[0], numberIn('year_day', self.$year_day)),
);

variants.vary(DateClass, 'format', formatDate);

// It uses the 12-hour clock, and ignores the offset.
variants.vary(DateClass, 'http', (self: Instance) => `${formatDate(self, 'D, d M Y h:i:s')} GMT`);
