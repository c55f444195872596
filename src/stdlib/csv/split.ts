// Text to records of cells, by csv-parse.

import { CsvError, parse, type Options } from 'csv-parse/sync';
import { makeRoomForEach } from '../../vm/values/long-text';
import { QUOTE, type Format } from './dialect';

/** What a file turns out to be like, where its dialect does not say. */
export interface Layout {
  readonly delimiter: string;
  readonly trims: boolean;
}

/** Why not all of a text could be split. The offsets are those of the record and the cell at fault. */
export interface Stop {
  readonly reason: string;
  /** More text may close the quote. */
  readonly isUnfinished: boolean;
  readonly recordOffset: number;
  readonly cellOffset: number;
}

export interface Split {
  /** An empty line is a record too. */
  readonly records: string[][];
  readonly stop?: Stop;
}

/** A text is at least one whole row, however long. */
const BYTES_PER_CELL = 64;

const AFTER_QUOTE = 'this cell goes on after its closing quote; double the quotes inside it, or set lenient';
const REASONS: Readonly<Record<string, string | undefined>> = {
  CSV_QUOTE_NOT_CLOSED: 'the quote that opens this cell is never closed',
  INVALID_OPENING_QUOTE:
    'this cell has a quote but does not start with one; set lenient to keep it, or trim to pass spaces',
};

function optionsOf({ quote, quoting, isLenient }: Format, { delimiter, trims }: Layout): Options {
  return {
    delimiter,
    trim: trims,
    quote: quoting === QUOTE.NONE ? false : quote,
    escape: quote,
    relax_quotes: isLenient,
    relax_column_count: true,
    record_delimiter: ['\r\n', '\n', '\r'],
  };
}

/** Half as fast as `parse` alone, but it keeps the records before a fault. */
function splitWithCare(text: string, options: Options, delimiter: string): Split {
  const bytes = Buffer.from(text);
  const records: string[][] = [];
  let recordStart = 0;
  try {
    parse(bytes, {
      ...options,
      on_record: (record, info) => {
        records.push(record);
        recordStart = info.bytes;
        return null;
      },
    });
    return { records };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const offsetOf = (byteCount: number): number => bytes.toString('utf8', 0, byteCount).length;
    const stop = {
      reason: REASONS[error.code] ?? AFTER_QUOTE,
      isUnfinished: error.code === 'CSV_QUOTE_NOT_CLOSED',
      recordOffset: offsetOf(recordStart),
      // It has counted up to the end of the cell before.
      cellOffset: offsetOf(Number(error.bytes)) + (error.index === 0 ? 0 : delimiter.length),
    };
    return { records, stop };
  }
}

export function split(text: string, format: Format, layout: Layout): Split {
  makeRoomForEach(text, layout.delimiter, BYTES_PER_CELL);
  const options = optionsOf(format, layout);
  try {
    return { records: parse(Buffer.from(text), options) };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return splitWithCare(text, options, layout.delimiter);
  }
}

export function firstRecords(text: string, format: Format, layout: Layout, count: number): string[][] {
  makeRoomForEach(text, layout.delimiter, BYTES_PER_CELL);
  const options = { ...optionsOf(format, layout), to: count, skip_records_with_empty_values: true };
  return splitWithCare(text, options, layout.delimiter).records;
}
