// Draws the input on the terminal. Each drawing replaces the last, and leaves the wrapping of long lines to the
// terminal, so that they can be copied whole.

import { glyphsOf, glyphWidth, textWidth } from '../../../system/terminal/columns';
import type { Output } from '../../../vm/host';
import { screenSize } from '../layout';
import { CONTINUATION_PROMPT } from '../session';
import { coloursOf } from '../syntax';
import type { Draft } from './draft';

const CSI = '\x1b[';
const ERASE_BELOW = `${CSI}J`;
const TAB = '    ';
const NO_CURSOR = -1;

interface Row {
  text: string;
  /** The terminal gets here by wrapping the row above. */
  readonly isWrapped: boolean;
}

interface Layout {
  readonly rows: readonly Row[];
  readonly cursor: { readonly row: number; readonly column: number };
}

/** Nothing that was pasted or recalled may reach the terminal as a command. */
export function printable(text: string): string {
  return text.toWellFormed().replace(/\p{Cc}/gu, (control) => {
    const code = control.charCodeAt(0);
    return control === '\t' ? TAB : code < 0x80 ? `^${String.fromCharCode(code ^ 0x40)}` : '\ufffd';
  });
}

function layOut(prompt: string, draft: Draft, columns: number, colours: readonly (string | undefined)[]): Layout {
  const rows: Row[] = [];
  let [column, offset] = [0, 0];
  let cursor = { row: 0, column: 0 };
  let pen: string | undefined;
  const startRow = (isWrapped: boolean): void => {
    rows.push({ text: '', isWrapped });
    column = 0;
  };
  const put = (glyph: string, colour?: string): void => {
    if (column + glyphWidth(glyph) > columns) startRow(true);
    // A row sets its own colour, since the one above may be out of view.
    const needsPen = colour !== pen || (column === 0 && colour !== undefined);
    rows[rows.length - 1].text += needsPen ? `${CSI}${colour ?? ''}m${glyph}` : glyph;
    pen = colour;
    column += glyphWidth(glyph);
  };
  const reach = (width: number, wraps: boolean): void => {
    if (column + width > columns) startRow(wraps);
    if (offset <= draft.cursor) cursor = { row: rows.length - 1, column };
  };
  for (const [index, line] of draft.text.split('\n').entries()) {
    startRow(false);
    for (const glyph of glyphsOf(index === 0 ? prompt : CONTINUATION_PROMPT)) put(glyph);
    for (const glyph of glyphsOf(line)) {
      const shown = glyphsOf(printable(glyph));
      reach(textWidth(shown[0]), true);
      for (const part of shown) put(part, colours[offset]);
      offset += glyph.length;
    }
    // After a line that fills its row, the cursor needs the next.
    if (offset === draft.cursor) reach(1, false);
    offset++;
  }
  return { rows, cursor };
}

function moveUp(rows: number): string {
  return rows > 0 ? `${CSI}${rows}A` : '';
}

export class Screen {
  /** What is on the terminal now. */
  private drawn: { prompt: string; draft: Draft; columns: number; cursorRow: number } | undefined = undefined;
  /** The first row in view, when the input is taller than the terminal. */
  private top = 0;

  constructor(
    private readonly output: Output,
    private readonly isColoured: boolean,
  ) {}

  /** Moves to the start of an empty row, keeping any output that did not end its line. */
  begin(): void {
    this.write(`${' '.repeat(screenSize().columns)}\r${CSI}K`);
  }

  draw(prompt: string, draft: Draft): void {
    const { columns, rows: height } = screenSize();
    const { rows, cursor } = this.layOut(prompt, draft, columns);
    this.top = Math.max(0, cursor.row - height + 1, Math.min(this.top, cursor.row, rows.length - height));
    const visible = rows.slice(this.top, this.top + height);
    const cursorRow = cursor.row - this.top;
    const toCursor = `${moveUp(visible.length - 1 - cursorRow)}${CSI}${cursor.column + 1}G`;
    this.write(this.replacing(visible, columns) + toCursor);
    this.drawn = { prompt, draft, columns, cursorRow };
  }

  /** Draws all of the input for the last time, and goes to the row below it. */
  finish(prompt: string, draft: Draft, mark = ''): void {
    const { columns } = screenSize();
    const { rows } = this.layOut(prompt, draft.movedTo(NO_CURSOR), columns);
    this.write(`${this.replacing(rows, columns)}${mark}\n`);
    this.drawn = undefined;
  }

  clear(): void {
    this.write(`${CSI}H${CSI}2J`);
    this.drawn = undefined;
  }

  write(text: string): void {
    this.output.write(text);
    this.output.flush();
  }

  private layOut(prompt: string, draft: Draft, columns: number): Layout {
    return layOut(prompt, draft, columns, this.isColoured ? coloursOf(draft.text) : []);
  }

  private replacing(rows: readonly Row[], columns: number): string {
    const body = rows.map(({ text, isWrapped }, index) => (index === 0 || isWrapped ? text : `\n${text}`)).join('');
    return `\r${moveUp(this.cursorRow(columns))}${ERASE_BELOW}${body}${this.isColoured ? `${CSI}m` : ''}`;
  }

  /** A terminal that was resized has wrapped the lines anew. */
  private cursorRow(columns: number): number {
    const { drawn } = this;
    if (drawn === undefined) return 0;
    if (drawn.columns === columns) return drawn.cursorRow;
    return Math.max(0, layOut(drawn.prompt, drawn.draft, columns, []).cursor.row - this.top);
  }
}
