// Reads a table a batch of rows at a time. All that lasts between batches is plain data, which a Reader keeps in its fields.

import { encodingOf } from '../../lexer/decode';
import { Flaw, lineEndsIn } from '../../system/data-files/flaws';
import { withLineFeeds } from '../../system/data-files/text';
import { checkLength, countGrowth } from '../../vm/limits';
import type { Bytes } from '../../vm/values/bytes';
import type { Key } from '../../vm/values/dict';
import { charCount } from '../../vm/values/text';
import { encodeUtf8, hasStrayBytes } from '../../vm/values/utf8';
import type { Value } from '../../vm/values/value';
import { nextBlock, type Input, type Read } from './blocks';
import type { Format } from './dialect';
import { unescapeFormula } from './formulas';
import { Header, isBlank, namesOf } from './header';
import { layoutOf } from './sniff';
import { split, type Layout, type Stop } from './split';

const BLOCK_SIZE = 1 << 16;
/** Excel's way to name the delimiter. */
const SEPARATOR_LINE = /^("?)sep=([^"\r\n])\1\2*(?:\r\n?|\n|$)/i;

export interface Progress extends Input {
  /** Decoded, but not yet made into rows. */
  text: string;
  /** The line at which `text` starts. */
  line: number;
  layout: Layout | undefined;
  names: readonly Key[] | undefined;
}

export interface Batch {
  readonly rows: Value[];
  /** The line at which each row starts. */
  readonly lines: number[];
}

function atStart(): Progress {
  const input = { unread: new Uint8Array(0), isAtEnd: false, encoding: undefined };
  return { ...input, text: '', line: 1, layout: undefined, names: undefined };
}

function afterLines(text: string, count: number): string {
  const lineEnd = /\r\n?|\n/g;
  for (let left = count; left > 0; left--) if (!lineEnd.test(text)) return '';
  return text.slice(lineEnd.lastIndex);
}

export class Scanner {
  private header: Header | undefined = undefined;

  constructor(
    private readonly format: Format,
    private readonly read: Read,
    private readonly progress: Progress,
  ) {}

  /** It has no rows only at the end. The rows before a flaw come first, and the next call meets it again. */
  nextBatch(): Batch {
    const { progress, format } = this;
    const batch: Batch = { rows: [], lines: [] };
    do {
      const line = progress.line + lineEndsIn(progress.text);
      // A quote that stays open is read ever further in doubling steps, so the time is linear.
      const block = nextBlock(progress, this.read, Math.max(BLOCK_SIZE, progress.text.length), format.encoding, line);
      checkLength('string', progress.text.length + block.length);
      progress.text += block;
      progress.layout ??= this.passPreamble();
      if (progress.layout !== undefined && progress.text !== '') this.takeRows(progress.layout, batch);
    } while (batch.rows.length === 0 && !progress.isAtEnd);
    return batch;
  }

  /** `undefined` if the table has not begun yet. */
  private passPreamble(): Layout | undefined {
    const { progress, format } = this;
    this.passLines(Math.min(format.skippedLines + 1 - progress.line, lineEndsIn(progress.text) + 1));
    if (!progress.isAtEnd && !/\S/.test(progress.text)) return undefined;
    const declared = SEPARATOR_LINE.exec(progress.text)?.[2];
    if (declared !== undefined) this.passLines(1);
    return layoutOf(progress.text, { ...format, delimiter: format.delimiter ?? declared }, progress.line);
  }

  private passLines(count: number): void {
    const { progress } = this;
    progress.line += Math.min(Math.max(0, count), lineEndsIn(progress.text));
    progress.text = afterLines(progress.text, count);
  }

  private takeRows(layout: Layout, batch: Batch): void {
    const { progress } = this;
    const { records, stop } = split(progress.text, this.format, layout);
    let { line } = progress;
    try {
      for (const cells of records) {
        this.addRow(cells, line, batch);
        for (const cell of cells) line += lineEndsIn(cell);
        line++;
      }
      if (stop !== undefined) this.checkStop(stop);
      progress.text = stop === undefined ? '' : progress.text.slice(stop.recordOffset);
      progress.line = line;
    } catch (error) {
      this.passLines(line - progress.line);
      if (!(error instanceof Flaw) || batch.rows.length === 0) throw error;
    }
  }

  private addRow(given: string[], line: number, { rows, lines }: Batch): void {
    const { format, progress } = this;
    const isHeader = format.hasHeader && progress.names === undefined;
    countGrowth();
    if ((isHeader || !format.keepsEmptyRows) && given.every(isBlank)) return;
    if (given.some((cell) => cell.length > format.maxFieldSize && charCount(cell) > format.maxFieldSize))
      throw new Flaw(this.tooLong, line);
    const cells = format.escapesFormulas ? given.map(unescapeFormula) : given;
    if (isHeader) return void (progress.names = namesOf(cells, line));
    this.header ??= progress.names && new Header(progress.names, format.isLenient);
    rows.push(this.header?.rowOf(cells, line) ?? cells);
    lines.push(line);
  }

  private get tooLong(): string {
    return `a cell has more than the ${this.format.maxFieldSize} characters of max_field_size`;
  }

  private checkStop({ reason, isUnfinished, cellOffset }: Stop): void {
    const { text, line, isAtEnd } = this.progress;
    const mayGoOn = isUnfinished && !isAtEnd;
    // A doubled quote or a pair of surrogates is two units for one character.
    if (mayGoOn && text.length - cellOffset <= 2 * this.format.maxFieldSize + BLOCK_SIZE) return;
    const before = withLineFeeds(text.slice(0, cellOffset));
    const flaw = Flaw.at(before + withLineFeeds(text.slice(cellOffset)), before.length, reason);
    throw new Flaw(mayGoOn ? this.tooLong : reason, line + flaw.line - 1, flaw.column, flaw.context);
  }
}

/** A string that was read from a file in another encoding still has that file's bytes. With a `layout`, nothing is guessed. */
export function parseTable(source: string | Bytes, format: Format, layout?: Layout): Value[] {
  const bytes = typeof source === 'string' ? encodeUtf8(source) : source.view;
  const isDecoded = typeof source === 'string' && !hasStrayBytes(source) && encodingOf(bytes) === 'utf-8';
  let at = 0;
  const read: Read = (count) => bytes.subarray(at, (at += count));
  const scanner = new Scanner(isDecoded ? { ...format, encoding: 'utf-8' } : format, read, { ...atStart(), layout });
  const table: Value[] = [];
  for (let { rows } = scanner.nextBatch(); rows.length > 0; { rows } = scanner.nextBatch()) {
    checkLength('list', table.length + rows.length);
    for (const row of rows) table.push(row);
  }
  return table;
}
