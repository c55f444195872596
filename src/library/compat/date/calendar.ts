// C Blade's calendar. November has 31 days, and days are counted through the year as if none were a leap year.

import { DAY_SECONDS, dayOfYear, daysBetween, daysInMonth, isLeap, readingOf } from '../../../stdlib/date/calendar';
import type { Parts } from '../../../stdlib/date/fields';

const [FEBRUARY, NOVEMBER, DECEMBER] = [2, 11, 12];
const COMMON_YEAR = 1970;

export function monthLength(month: number, year = COMMON_YEAR): number {
  return month === NOVEMBER ? 31 : daysInMonth(year, month);
}

/** From 1. */
export function yearDay(month: number, day: number): number {
  return dayOfYear(readingOf(COMMON_YEAR, month, 1)) + Number(month > NOVEMBER) + day;
}

/** Since 1970. The day of the year, which counts from 1, is taken for the days that have passed. */
export function secondsOf([year, month, day, hour, minute, seconds]: Parts): number {
  const midnight = readingOf(year, 1, 1).getTime() / 1000 + yearDay(month, day) * DAY_SECONDS;
  return midnight + hour * 3600 + minute * 60 + seconds;
}

/** From 1 December to 1 January the date is a day early, and the day before 1 December is 31 November. */
function shownDay(year: number, month: number, day: number): [year: number, month: number, day: number] {
  if (month === 1 && day === 1) return [year - 1, DECEMBER, 31];
  if (month !== DECEMBER) return [year, month, day];
  return day === 1 ? [year, NOVEMBER, 31] : [year, DECEMBER, day - 1];
}

/**
 * What `from_time` shows for a true date and time. It is an hour late. Past midnight the day's number goes up, even
 * beyond the month's end, except from March on in a leap year.
 */
export function shownParts([trueYear, trueMonth, trueDay, hour, minute, seconds]: Parts): Parts {
  const [year, month, day] = shownDay(trueYear, trueMonth, trueDay);
  const startsNextDay = hour === 23 && !(isLeap(year) && month > FEBRUARY);
  return [year, month, day + Number(startsNextDay), (hour + 1) % 24, minute, seconds];
}

/**
 * Keith and Craver's formula, but its quotients keep their fractions until the end, and in January and February it is
 * a day short. Sunday is 0.
 */
export function weekday(year: number, month: number, day: number): number {
  const [leapBase, shift] = month > FEBRUARY ? [year, year - 2] : [year - 1, year - 1];
  const sum = (23 * month) / 9 + (day + shift) + 4 + leapBase / 4 - leapBase / 100 + leapBase / 400;
  return Math.trunc(sum) % 7;
}

/** Weeks are counted from the day of the year on which the first week of the year after begins. */
export function weekNumber(year: number, dayInYear: number): number {
  const firstDay = ((11 - weekday(year + 1, 1, 1)) % 7) - 3;
  return Math.trunc((dayInYear - firstDay) / 7) + 1;
}

/** The almanacs' short formula for 1901 to 2099, in every year, with its quotients' fractions kept until the end. */
export function julianDate([year, month, day, hour, minute, seconds]: Parts): number {
  const days = 367 * year - (7 * (year + (month + 9) / 12)) / 4 + (275 * month) / 9 + day + 1721014;
  return Math.trunc(days) - 0.5 + (hour + 12) / 24 + minute / 1440 + seconds / DAY_SECONDS;
}

/**
 * What is taken for the days from the first of one month to the first of a later one: those of `earlier` too few
 * months. A count below zero wraps round at the year's end, and where it stays below, there is no value.
 */
function daysBetweenMonths(earlier: number, later: number): number | undefined {
  const shortfall = later - 2 * earlier;
  const months = shortfall < 0 ? shortfall + (DECEMBER - earlier + 1) : shortfall;
  return months < 0 ? undefined : yearDay(earlier + months, 1) - yearDay(earlier, 1);
}

export function daysBeforeMonth([year, month, day]: Parts, target: number): number | undefined {
  const span = daysBetweenMonths(Math.min(month, target), Math.max(month, target));
  if (span === undefined) return undefined;
  if (target >= month) return span - day + Number(isLeap(year) && target < FEBRUARY);
  // Looking back over a leap day loses the sign.
  return isLeap(year) && target <= FEBRUARY ? span + day + 1 : 1 - span - day;
}

export function daysBeforeYear(parts: Parts, target: number): number | undefined {
  const [year, month, day] = parts;
  const beforeDecember = month === DECEMBER ? -day : daysBeforeMonth(parts, DECEMBER);
  if (beforeDecember === undefined) return undefined;
  return beforeDecember + monthLength(DECEMBER) + daysBetween(readingOf(year + 1, 1, 1), readingOf(target, 1, 1));
}
