// The local time zone. JavaScript knows its offsets but not its abbreviations, which come from the POSIX rule
// (`CET-1CEST,M3.5.0,M10.5.0/3`) that is either the value of TZ or the last line of the zone's file.

import { readFileSync } from 'node:fs';
import { succeeds } from '../../system/errors';
import { DAY_MS, readingOf, type Reading } from './calendar';

export interface Zone {
  readonly name: string;
  /** Seconds east of Greenwich. */
  readonly offset: number;
  readonly isDst: boolean;
}

export const UTC: Zone = { name: 'UTC', offset: 0, isDst: false };

const HOUR = 3600;
const NAME = '([a-z]{3,}|<[\\w+-]+>)';
const OFFSET = '([+-]?\\d+(?::\\d+){0,2})';
const RULE = new RegExp(`^${NAME}${OFFSET}(?:${NAME}${OFFSET}?)?(?:,|$)`, 'i');

/** POSIX counts hours to the west. */
function secondsEast(offset: string): number {
  const [hours, minutes = 0, seconds = 0] = offset.split(':').map((part) => Math.abs(Number(part)));
  return (offset.startsWith('-') ? 1 : -1) * (hours * HOUR + minutes * 60 + seconds);
}

function zonesOfRule(rule: string): Zone[] {
  const match = RULE.exec(rule);
  if (match === null) return [];
  const bare = (name: string): string => name.replace(/[<>]/g, '');
  const standard = { name: bare(match[1]), offset: secondsEast(match[2]), isDst: false };
  const [summerName, summerOffset] = [match.at(3), match.at(4)];
  if (summerName === undefined) return [standard];
  const offset = summerOffset === undefined ? standard.offset + HOUR : secondsEast(summerOffset);
  return [standard, { name: bare(summerName), offset, isDst: true }];
}

/** Only the system's own zone files are read, whatever a script has put in TZ. */
function ruleInFile(setting: string): string {
  const name = setting.replace(/^:?(\/usr\/share\/zoneinfo\/)?/, '');
  const path = /^\w[\w/+-]*$/.test(name) ? `/usr/share/zoneinfo/${name}` : name;
  let rule = '';
  if (path !== name || path === '/etc/localtime')
    succeeds(() => (rule = /^TZif.*\n(.*)\n$/s.exec(readFileSync(path, 'latin1'))?.[1] ?? ''));
  return rule;
}

let known: { setting: string; zones: Zone[] } | undefined;

function namedZones(): Zone[] {
  const setting = process.env.TZ ?? '/etc/localtime';
  if (known?.setting !== setting) known = { setting, zones: zonesOfRule(ruleInFile(setting) || setting) };
  return known.zones;
}

function offsetAt(milliseconds: number): number {
  return Math.round(0 - new Date(milliseconds).getTimezoneOffset() * 60);
}

/** The offsets of standard and of summer time in the year. They are equal where clocks do not change. */
function seasonalOffsets(year: number): [standard: number, summer: number] {
  const offsets = [1, 7].map((month) => offsetAt(readingOf(year, month, 1).getTime()));
  return [Math.min(...offsets), Math.max(...offsets)];
}

/** As `+0530`, or with a separator between the hours and the minutes. */
export function formatOffset(offset: number, separator = ''): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  const parts = [Math.floor(minutes / 60), minutes % 60].map((part) => `${part}`.padStart(2, '0'));
  return (offset < 0 ? '-' : '+') + parts.join(separator);
}

/** For a recent moment: names are those of the zone's present rule. A zone with none is named by its offset. */
export function localZoneAt(milliseconds: number): Zone {
  const offset = offsetAt(milliseconds);
  const named = namedZones().find((zone) => zone.offset === offset);
  if (named !== undefined) return named;
  const [standard] = seasonalOffsets(new Date(milliseconds).getUTCFullYear());
  return { name: offset === 0 ? UTC.name : formatOffset(offset), offset, isDst: offset > standard };
}

/** The seconds since 1970 at which local clocks show the reading. `isDst` says which time it is in, as in C. */
export function timeOfLocal(reading: Reading, isDst?: boolean): number {
  const wall = reading.getTime();
  const [before, after] = [offsetAt(wall - DAY_MS), offsetAt(wall + DAY_MS)];
  const holds = (offset: number): boolean => offsetAt(wall - offset * 1000) === offset;
  let offset = holds(before) || !holds(after) ? before : after;
  if (isDst !== undefined) {
    const [standard, summer] = seasonalOffsets(reading.getUTCFullYear());
    if (offset > standard !== isDst) offset = !isDst ? standard : summer > standard ? summer : standard + HOUR;
  }
  return wall / 1000 - offset;
}
