// Dates as text, by the one-letter codes of `Date.format`.

import { dayOfYear, daysInMonth, isLeap, isoWeek, isoWeekday, type Reading } from './calendar';
import { formatOffset, UTC, type Zone } from './zone';

export interface Moment {
  /** In whole seconds. */
  readonly reading: Reading;
  readonly microseconds: number;
  readonly zone: Zone;
}

export function momentAt(microseconds: number, zone: Zone): Moment {
  const seconds = Math.floor(microseconds / 1e6);
  return { reading: new Date((seconds + zone.offset) * 1000), microseconds: microseconds - seconds * 1e6, zone };
}

export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

function padded(value: number, width = 2): string {
  return `${value}`.padStart(width, '0');
}

export function ordinalSuffix(day: number): string {
  return day % 10 > 3 || (day > 10 && day < 14) ? 'th' : ['th', 'st', 'nd', 'rd'][day % 10];
}

type Code = readonly [meaning: string, render: (reading: Reading, moment: Moment) => string | number];

export const CODES: ReadonlyMap<string, Code> = new Map(
  Object.entries<Code>({
    Y: ['year, four digits', (at) => padded(at.getUTCFullYear(), 4)],
    y: ['year, two digits', (at) => padded(at.getUTCFullYear() % 100)],
    L: ['1 in a leap year, else 0', (at) => Number(isLeap(at.getUTCFullYear()))],
    F: ['January', (at) => MONTHS[at.getUTCMonth()]],
    M: ['Jan', (at) => MONTHS[at.getUTCMonth()].slice(0, 3)],
    m: ['month, 01 to 12', (at) => padded(at.getUTCMonth() + 1)],
    n: ['month, 1 to 12', (at) => at.getUTCMonth() + 1],
    t: ['days in the month', (at) => daysInMonth(at.getUTCFullYear(), at.getUTCMonth() + 1)],
    W: ['ISO week, 1 to 53', isoWeek],
    d: ['day, 01 to 31', (at) => padded(at.getUTCDate())],
    j: ['day, 1 to 31', (at) => at.getUTCDate()],
    S: ['st, nd, rd or th', (at) => ordinalSuffix(at.getUTCDate())],
    z: ['day of the year, from 0', dayOfYear],
    l: ['Monday', (at) => WEEKDAYS[at.getUTCDay()]],
    D: ['Mon', (at) => WEEKDAYS[at.getUTCDay()].slice(0, 3)],
    N: ['weekday, from Monday as 1', isoWeekday],
    w: ['weekday, from Sunday as 0', (at) => at.getUTCDay()],
    H: ['hour, 00 to 23', (at) => padded(at.getUTCHours())],
    G: ['hour, 0 to 23', (at) => at.getUTCHours()],
    h: ['hour, 01 to 12', (at) => padded(at.getUTCHours() % 12 || 12)],
    g: ['hour, 1 to 12', (at) => at.getUTCHours() % 12 || 12],
    A: ['AM or PM', (at) => (at.getUTCHours() < 12 ? 'AM' : 'PM')],
    a: ['am or pm', (at) => (at.getUTCHours() < 12 ? 'am' : 'pm')],
    i: ['minutes, 00 to 59', (at) => padded(at.getUTCMinutes())],
    s: ['seconds, 00 to 59', (at) => padded(at.getUTCSeconds())],
    v: ['milliseconds, three digits', (_, { microseconds }) => padded(Math.floor(microseconds / 1000), 3)],
    u: ['microseconds, six digits', (_, { microseconds }) => padded(Math.floor(microseconds), 6)],
    e: ["the zone's name", (_, { zone }) => zone.name],
    I: ['1 in summer time, else 0', (_, { zone }) => Number(zone.isDst)],
    O: ['+0100', (_, { zone }) => formatOffset(zone.offset)],
    P: ['+01:00', (_, { zone }) => formatOffset(zone.offset, ':')],
    Z: ['the offset in seconds', (_, { zone }) => zone.offset],
    c: ['ISO 8601', (_, moment) => formatMoment(moment, 'Y-m-dTH:i:sP')],
    r: ['RFC 2822', (_, moment) => formatMoment(moment, 'D, d M Y H:i:s O')],
  }),
);

export function formatMoment(moment: Moment, format: string): string {
  let text = '';
  for (let at = 0; at < format.length; at++) {
    const isEscape = format[at] === '\\' && at + 1 < format.length;
    text += isEscape ? format[++at] : `${CODES.get(format[at])?.[1](moment.reading, moment) ?? format[at]}`;
  }
  return text;
}

export function formatHttpDate({ reading, zone }: Moment): string {
  const inGreenwich = new Date(reading.getTime() - zone.offset * 1000);
  return `${formatMoment({ reading: inGreenwich, microseconds: 0, zone: UTC }, 'D, d M Y H:i:s')} GMT`;
}
