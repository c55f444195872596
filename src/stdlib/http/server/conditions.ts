// Conditional requests for a file that exists, by GET or HEAD (RFC 9110, 13).

import { STATUS } from '../status';

export interface Validators {
  /** A strong one, in its quotes. */
  readonly tag: string | undefined;
  /** In milliseconds, of whole seconds. */
  readonly modified: number;
}

/** Takes a name in lower case. */
export type HeaderLookup = (name: string) => string | undefined;

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const [DAY, MONTH, TIME] = [
  '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)',
  `(?<month>${MONTHS.join('|')})`,
  '(?<time>\\d\\d:\\d\\d:\\d\\d)',
];
/** The usual form, that of RFC 850, and that of C's `asctime`. */
const DATE_FORMS = [
  `${DAY}, (?<day>\\d\\d) ${MONTH} (?<year>\\d{4}) ${TIME} GMT`,
  `${DAY}[a-z]*day, (?<day>\\d\\d)-${MONTH}-(?<year>\\d\\d) ${TIME} GMT`,
  `${DAY} ${MONTH} (?<day>[ \\d]\\d) ${TIME} (?<year>\\d{4})`,
].map((form) => new RegExp(`^${form}$`));

/** A year of two digits is at most 50 years ahead. */
function fullYear(year: string): string {
  const latest = new Date().getUTCFullYear() + 50;
  return year.length > 2 ? year : String(latest - ((latest - Number(year)) % 100));
}

/** NaN for anything but one HTTP date, so that no comparison with it holds. */
function readDate(text = ''): number {
  const parts = DATE_FORMS.map((form) => form.exec(text)?.groups).find((groups) => groups !== undefined);
  if (parts === undefined) return NaN;
  const month = String(MONTHS.indexOf(parts.month) + 1).padStart(2, '0');
  const date = new Date(`${fullYear(parts.year)}-${month}-${parts.day.replace(' ', '0')}T${parts.time}Z`);
  return date.getUTCDate() === Number(parts.day) ? date.getTime() : NaN;
}

function matches(list: string, tag: string | undefined, comparison: 'weak' | 'strong'): boolean {
  const listed = Array.from(list.matchAll(/(?:W\/)?"[^"]*"/g), ([one]) => one);
  return list === '*' || listed.some((one) => (comparison === 'weak' ? one.replace(/^W\//, '') : one) === tag);
}

/** The status that takes the place of the file, if a condition fails. A header of tags overrules its header of dates. */
export function statusForConditions(header: HeaderLookup, { tag, modified }: Validators): number | undefined {
  const [wanted, known] = [header('if-match'), header('if-none-match')];
  const hasChanged =
    wanted === undefined ? modified > readDate(header('if-unmodified-since')) : !matches(wanted, tag, 'strong');
  if (hasChanged) return STATUS.PRECONDITION_FAILED;
  const isKnown = known === undefined ? modified <= readDate(header('if-modified-since')) : matches(known, tag, 'weak');
  return isKnown ? STATUS.NOT_MODIFIED : undefined;
}

/** False if the client wants a range only of another version of the file. */
export function allowsRange(header: HeaderLookup, { tag, modified }: Validators): boolean {
  const version = header('if-range');
  return version === undefined || version === tag || readDate(version) === modified;
}
