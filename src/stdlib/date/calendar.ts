// The proleptic Gregorian calendar. A reading of a wall clock is held as the JavaScript date that shows it in UTC.

export const DAY_MS = 86_400_000;
export const DAY_SECONDS = DAY_MS / 1000;
export const JULIAN_DATE_OF_1970 = 2440587.5;

export type Reading = Date;

/** A part beyond its range carries into the next, so day 0 is the last of the month before. */
export function readingOf(year: number, month: number, day: number, hour = 0, minute = 0, seconds = 0): Reading {
  const reading = new Date(0);
  // `Date.UTC` would take the years below 100 for the 1900s.
  reading.setUTCFullYear(year, month - 1, day);
  reading.setUTCHours(hour, minute, seconds);
  return reading;
}

export function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeap(year) ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

export function daysBetween(from: Reading, to: Reading): number {
  return Math.floor(to.getTime() / DAY_MS) - Math.floor(from.getTime() / DAY_MS);
}

/** From 0. */
export function dayOfYear(reading: Reading): number {
  return daysBetween(readingOf(reading.getUTCFullYear(), 1, 1), reading);
}

/** Monday is 1 and Sunday 7. */
export function isoWeekday(reading: Reading): number {
  return reading.getUTCDay() || 7;
}

/** A week belongs to the year that its Thursday is in. */
export function isoWeek(reading: Reading): number {
  const thursday = new Date(reading.getTime() + (4 - isoWeekday(reading)) * DAY_MS);
  return Math.floor(dayOfYear(thursday) / 7) + 1;
}
