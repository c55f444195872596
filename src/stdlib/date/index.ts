import { bool, number, string } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import type { Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import type { Vm } from '../../vm/vm';
import { microseconds } from '../core/globals';
import {
  DAY_MS,
  DAY_SECONDS,
  daysBetween,
  daysInMonth,
  isLeap,
  isoWeek,
  JULIAN_DATE_OF_1970,
  readingOf,
} from './calendar';
import {
  checkedReading,
  checkPart,
  describeMoment,
  fieldsOf,
  localNow,
  MAX_YEAR,
  MIN_YEAR,
  momentOf,
  partsOf,
  storeMoment,
  type Parts,
} from './fields';
import { CODES, formatHttpDate, formatMoment, momentAt } from './format';
import { timeOfLocal, UTC } from './zone';

export { localNow, momentOf } from './fields';
export { formatHttpDate, formatMoment, momentAt, type Moment } from './format';
export { UTC } from './zone';

export const dateModule = new ModuleSpec('date', {
  doc: 'Dates and times of the Gregorian calendar, in the years 1 to 9999.',
  needs: [],
  isRestartable: true,
  admitsText: true,
});

for (const [name, value, what] of [
  ['MIN_YEAR', MIN_YEAR, 'first year'],
  ['MAX_YEAR', MAX_YEAR, 'last year'],
  ['MIN_MONTH', 1, 'first month'],
  ['MAX_MONTH', 12, 'last month'],
  ['MIN_DAY', 1, 'first day of a month'],
  ['MAX_DAY', 31, 'last day of the longest months'],
  ['MAX_HOUR', 23, 'last hour of a day'],
  ['MAX_MINUTE', 59, 'last minute of an hour'],
  ['MAX_SECONDS', 59, 'last second of a minute'],
] as const) {
  dateModule.constant(name, { doc: `The ${what}.`, value, example: [`date.${name}`, `${value}`] });
}

const AFTER_YEAR = [
  number('month').default(1),
  number('day').default(1),
  number('hour').default(0),
  number('minute').default(0),
  number('seconds').default(0),
] as const;

const LAUNCH = 'date(2021, 5, 11, 14, 5, 9)';

export const DateClass = dateModule.defineClass('Date', {
  doc:
    'A date and time, in the fields `year`, `month`, `day`, `hour`, `minute`, `seconds`, `microseconds`, `week_day` ' +
    '(Sunday is 0), `year_day` (from 1), `zone`, `is_dst` and `gmt_offset` (in seconds). The methods carry an ' +
    'assigned field that is out of range into the next, so `d.day += 30` moves the date.',
});

DateClass.defineConstructor({
  doc: 'The given date, in UTC. With no year, the present moment in the local zone.',
  params: [number('year').optional(), ...AFTER_YEAR, number('microseconds').default(0)],
  example: ['date.Date(2021, 5).day', '1'],
  run: (self, year, month, day, hour, minute, seconds, fraction) => {
    if (year === undefined) return storeMoment(self, localNow());
    const reading = checkedReading([year, month, day, hour, minute, seconds]);
    storeMoment(self, { reading, microseconds: checkPart('microseconds', fraction, 0, 999_999), zone: UTC });
  },
});

function wholeSecondsOf(date: Instance): number {
  const { reading, zone } = momentOf(date);
  return reading.getTime() / 1000 - zone.offset;
}

/** Going forward, neither day counts. */
function daysBefore(date: Instance, year: number | undefined, month: number): number {
  const { reading } = momentOf(date);
  const days = daysBetween(reading, readingOf(year ?? reading.getUTCFullYear(), month, 1));
  return days > 0 ? days - 1 : days;
}

DateClass.define('is_leap', {
  doc: 'Whether its year has a 29 February.',
  example: ['date(2000).is_leap()', 'true'],
  run: (self) => isLeap(momentOf(self).reading.getUTCFullYear()),
});

DateClass.define('days_in_month', {
  doc: 'The length of its month.',
  example: ['date(2024, 2).days_in_month()', '29'],
  run: (self) => {
    const [year, month] = partsOf(momentOf(self).reading);
    return daysInMonth(year, month);
  },
});

DateClass.define('days_before_month', {
  doc:
    'How many days lie between this one and the first of `month` in the same year. ' +
    'If that is past, the days since then, as a negative number.',
  params: [number('month')],
  example: [`[${LAUNCH}.days_before_month(6), ${LAUNCH}.days_before_month(5)]`, '[20, -10]'],
  run: (self, month) => daysBefore(self, undefined, checkPart('month', month, 1, 12)),
});

DateClass.define('days_before_year', {
  doc: 'How many days lie between this one and 1 January of a later year.',
  params: [number('year')],
  example: ['date(2021, 12, 25).days_before_year(2022)', '6'],
  run: (self, year) => {
    if (checkPart('year', year, MIN_YEAR, MAX_YEAR) > momentOf(self).reading.getUTCFullYear())
      return daysBefore(self, year, 1);
    throw new Fault('Assertion', 'year must be greater than current year');
  },
});

DateClass.define('weekday', {
  doc: 'The day of the week. Sunday is 0.',
  example: [`${LAUNCH}.weekday()`, '2'],
  run: (self) => momentOf(self).reading.getUTCDay(),
});

DateClass.define('week_number', {
  doc: 'The week of the year as ISO 8601 counts: weeks start on Monday, and the first holds 4 January.',
  example: [`${LAUNCH}.week_number()`, '19'],
  run: (self) => isoWeek(momentOf(self).reading),
});

DateClass.define('format', {
  doc:
    'The format with each code replaced. A backslash keeps the next character as it is. The codes: ' +
    `${[...CODES].map(([code, [meaning]]) => `\`${code}\` ${meaning}`).join('; ')}.`,
  params: [string('format')],
  example: [`${LAUNCH}.format('l jS F Y, g:i a')`, 'Tuesday 11th May 2021, 2:05 pm'],
  run: (self, format) => formatMoment(momentOf(self), format),
});

DateClass.define('http', {
  doc: 'The moment as HTTP headers write it.',
  example: [`${LAUNCH}.http()`, 'Tue, 11 May 2021 14:05:09 GMT'],
  run: (self) => formatHttpDate(momentOf(self)),
});

DateClass.define('jd', {
  doc: 'The Julian date: the days since noon UTC on 1 January 4713 BC.',
  example: ['date(2000, 1, 1, 18).jd()', '2451545.25'],
  run: (self) => wholeSecondsOf(self) / DAY_SECONDS + JULIAN_DATE_OF_1970,
});

DateClass.define('to_time', {
  doc: 'The seconds since 1970 began, with a fraction.',
  example: [`${LAUNCH}.to_time()`, '1620741909'],
  run: (self) => wholeSecondsOf(self) + momentOf(self).microseconds / 1e6,
});

DateClass.define('unix_time', {
  doc: 'What `mktime` gives for its fields, which it takes as local time whatever its `zone`. Prefer `to_time`.',
  example: ['date(2021, 5, 2).unix_time() - date(2021, 5, 1).unix_time()', '86400'],
  run: (self) => {
    const { reading, zone } = momentOf(self);
    return timeOfLocal(reading, zone.isDst);
  },
});

DateClass.define('to_string', {
  doc: 'Lists the parts.',
  example: [
    `${LAUNCH}.to_string()`,
    '<Date year: 2021, month: 5, day: 11, hour: 14, minute: 5, seconds: 9, micro_seconds: 0>',
  ],
  run: (self) => {
    const parts = fieldsOf(self, 'year month day hour minute seconds').map(
      ([name, part]) => `${name}: ${display(part)}`,
    );
    return `<Date ${parts.join(', ')}, micro_seconds: ${display(self.$microseconds)}>`;
  },
});

DateClass.define('to_dict', {
  doc: 'A dictionary of the fields, without `week_day` and `year_day`.',
  example: [`${LAUNCH}.to_dict().zone`, 'UTC'],
  run: (self) => Dict.from(fieldsOf(self, 'year month day hour minute seconds microseconds gmt_offset is_dst zone')),
});

for (const [decorator, method] of [
  ['@to_string', 'to_string'],
  ['@to_json', 'to_dict'],
  ['@to_number', 'to_time'],
  ['@to_abs', 'to_time'],
]) {
  DateClass.define(decorator, { doc: `Calls \`${method}\`.`, run: (self, vm) => vm.invoke(self, method) });
}

dateModule.define('date', {
  doc: 'Makes a `Date`. Calling the module calls this.',
  params: [number('year').optional(), ...AFTER_YEAR],
  gives: 'date.Date',
  example: ["date(2021, 5, 11).format('c')", '2021-05-11T00:00:00+00:00'],
  run: (year, month, day, hour, minute, seconds, vm) =>
    vm.construct(DateClass, year ?? null, month, day, hour, minute, seconds),
});

dateModule.define('gmtime', {
  doc: 'The present moment in UTC, as a dictionary with the fields of a `Date`. Here `year_day` counts from 0.',
  example: ['date.gmtime().zone', 'UTC'],
  run: () => Dict.of(describeMoment(momentAt(microseconds(), UTC))),
});

dateModule.define('localtime', {
  doc: 'Like `gmtime`, in the local zone.',
  example: ['date.localtime().year > 2020', 'true'],
  run: () => Dict.of(describeMoment(localNow())),
});

dateModule.define('mktime', {
  doc:
    'The seconds since 1970 began at which local clocks show the given time. ' +
    "`is_dst` says whether that is summer time; if it is omitted, the zone's rules decide.",
  params: [number('year'), ...AFTER_YEAR, bool('is_dst').optional()],
  example: ['date.mktime(2021, 2, 12, 13, 1) - date.mktime(2021, 2, 12, 13)', '60'],
  run: (year, month, day, hour, minute, seconds, isDst) =>
    timeOfLocal(checkedReading([year, month, day, hour, minute, seconds], 60), isDst),
});

/** The whole seconds and the microseconds of a time, whose unit shows in its size. */
export function splitTime(time: number): [seconds: number, fraction: number] {
  const perSecond = time < 1e10 || time >= 1e16 ? 1 : time < 1e13 ? 1e3 : 1e6;
  const seconds = Math.floor(time / perSecond);
  const fraction = Math.round((time - seconds * perSecond) * (1e6 / perSecond));
  return [seconds, Math.min(Math.max(fraction, 0), 999_999)];
}

/** `given` names the argument that the seconds came from. */
export function partsAt(seconds: number, given: string): Parts {
  const parts = partsOf(new Date(seconds * 1000));
  if (parts[0] >= MIN_YEAR && parts[0] <= MAX_YEAR) return parts;
  throw new Fault('RangeError', `${given} is out of range: it is not in the years ${MIN_YEAR}..${MAX_YEAR}`);
}

function dateAt(vm: Vm, seconds: number, fraction: number, given: string): Instance {
  return vm.construct(DateClass, ...partsAt(seconds, given), fraction);
}

dateModule.define('from_time', {
  doc:
    'The `Date`, in UTC, at `time` seconds since 1970 began. ' +
    'A time of 11 to 13 digits is taken as milliseconds, and one of 14 to 16 as microseconds.',
  params: [number('time')],
  gives: 'date.Date',
  example: ["date.from_time(1620741909.25).format('Y-m-d H:i:s.v')", '2021-05-11 14:05:09.250'],
  run: (time, vm) => dateAt(vm, ...splitTime(time), `time ${display(time)}`),
});

dateModule.define('from_jd', {
  doc: 'The `Date`, in UTC and in whole seconds, at a Julian date.',
  params: [number('jdate')],
  gives: 'date.Date',
  example: ["date.from_jd(2451545.25).format('Y-m-d H:i')", '2000-01-01 18:00'],
  run: (julian, vm) => {
    if (julian < 0) throw new Fault('ValueError', 'Invalid julian date', 'it cannot be negative');
    // A Julian date is exact to some 40 microseconds, so a whole second may arrive as just under one.
    const milliseconds = Math.round((julian - JULIAN_DATE_OF_1970) * DAY_MS);
    return dateAt(vm, Math.floor(milliseconds / 1000), 0, `Julian date ${display(julian)}`);
  },
});
