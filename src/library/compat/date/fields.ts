import type { Instance } from '../../../vm/values/class';
import { readingOf } from '../../../stdlib/date/calendar';
import { checkPart, MAX_YEAR, MIN_YEAR, numberIn, type Parts } from '../../../stdlib/date/fields';

/** The fields as they stand, so 32 January stays that. Only a month out of range, which has no length or name, carries. */
export function uncarriedParts(date: Instance): Parts {
  const first = readingOf(numberIn('year', date.$year), numberIn('month', date.$month), 1);
  return [
    checkPart('year', first.getUTCFullYear() || 0, MIN_YEAR, MAX_YEAR),
    first.getUTCMonth() + 1,
    numberIn('day', date.$day),
    numberIn('hour', date.$hour),
    numberIn('minute', date.$minute),
    numberIn('seconds', date.$seconds),
  ];
}
