// The text being edited, and the cursor in it. Positions are in UTF-16 units, and never split a glyph.

import { glyphsOf, glyphWidth, textWidth } from '../../../system/terminal/columns';

const WORD_CHARACTERS = String.raw`\p{L}\p{M}\p{N}_`;
const LAST_WORD = new RegExp(`(?<![${WORD_CHARACTERS}])[${WORD_CHARACTERS}]+[^${WORD_CHARACTERS}]*$`, 'u');
const FIRST_WORD = new RegExp(`^[^${WORD_CHARACTERS}]*[${WORD_CHARACTERS}]*`, 'u');

/** A value: each edit gives a new one, which is what makes undoing easy. */
export class Draft {
  constructor(
    readonly text = '',
    readonly cursor = text.length,
  ) {}

  get before(): string {
    return this.text.slice(0, this.cursor);
  }

  get after(): string {
    return this.text.slice(this.cursor);
  }

  get lineStart(): number {
    return this.before.lastIndexOf('\n') + 1;
  }

  get lineEnd(): number {
    const end = this.text.indexOf('\n', this.cursor);
    return end < 0 ? this.text.length : end;
  }

  /** The cursor's line, up to the cursor. */
  get lineBefore(): string {
    return this.text.slice(this.lineStart, this.cursor);
  }

  get glyphLeft(): number {
    return Math.max(0, this.cursor - (glyphsOf(this.lineBefore).at(-1)?.length ?? 1));
  }

  get glyphRight(): number {
    const rest = this.text.slice(this.cursor, this.lineEnd);
    return Math.min(this.text.length, this.cursor + (glyphsOf(rest).at(0)?.length ?? 1));
  }

  get wordLeft(): number {
    return Math.max(0, this.before.search(LAST_WORD));
  }

  get wordRight(): number {
    return this.cursor + (FIRST_WORD.exec(this.after)?.[0].length ?? 0);
  }

  /** The same column in the line above. `undefined` in the first line. */
  get above(): number | undefined {
    return this.lineStart === 0 ? undefined : this.sameColumnAs(this.movedTo(this.lineStart - 1));
  }

  get below(): number | undefined {
    return this.lineEnd === this.text.length ? undefined : this.sameColumnAs(this.movedTo(this.lineEnd + 1));
  }

  movedTo(position: number): Draft {
    return new Draft(this.text, position);
  }

  inserting(text: string): Draft {
    return new Draft(this.before + text + this.after, this.cursor + text.length);
  }

  /** What lies between the cursor and the position. */
  textTo(position: number): string {
    return this.text.substring(this.cursor, position);
  }

  deletingTo(position: number): Draft {
    const [start, end] = [Math.min(this.cursor, position), Math.max(this.cursor, position)];
    return new Draft(this.text.slice(0, start) + this.text.slice(end), start);
  }

  private sameColumnAs({ lineStart, lineEnd }: Draft): number {
    let [position, room] = [lineStart, textWidth(this.lineBefore)];
    for (const glyph of glyphsOf(this.text.slice(lineStart, lineEnd))) {
      if ((room -= glyphWidth(glyph)) < 0) break;
      position += glyph.length;
    }
    return position;
  }
}
