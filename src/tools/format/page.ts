// The lines of formatted text as they are written, and the comments at their ends.

import { textWidth } from '../../system/terminal/columns';

const INDENT = '  ';
/** What a line may hold however deeply it is indented. */
const LEAST_ROOM = 40;

interface Line {
  readonly level: number;
  text: string;
  /** Where the text ends. */
  column: number;
  comment: string;
}

export function widthOf(text: string): number {
  return /[^ -~]/.test(text) ? textWidth(text) : text.length;
}

export function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t\r'.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

const lineAtLevel = (level: number): Line => ({ level, text: '', column: level * INDENT.length, comment: '' });

export class Page {
  private readonly lines: Line[] = [];
  private current = lineAtLevel(0);

  constructor(private readonly width: number) {}

  get level(): number {
    return this.current.level;
  }

  get room(): number {
    return Math.max(this.width, this.level * INDENT.length + LEAST_ROOM) - this.current.column;
  }

  get isAtLineStart(): boolean {
    return this.current.text === '';
  }

  /** The lines of a string go in as they are. */
  write(text: string): void {
    const lastBreak = text.lastIndexOf('\n');
    this.current.text += text;
    this.current.column = (lastBreak < 0 ? this.current.column : 0) + widthOf(text.slice(lastBreak + 1));
  }

  comment(text: string): void {
    this.current.comment += ` ${text}`;
  }

  startLine(level: number): void {
    if (!this.isAtLineStart) {
      const text = trimEnd(this.current.text);
      this.lines.push({ ...this.current, text, column: this.current.column - this.current.text.length + text.length });
    }
    this.current = lineAtLevel(level);
  }

  skipLine(level: number): void {
    this.startLine(level);
    if (this.lines.at(-1)?.text) this.lines.push(lineAtLevel(0));
  }

  finish(): string {
    this.startLine(0);
    return this.paragraphs()
      .flatMap((lines) => this.aligned(lines))
      .join('\n');
  }

  /** Neighbours go together if both end in a comment and they are indented alike. */
  private paragraphs(): Line[][] {
    const paragraphs: Line[][] = [];
    this.lines.forEach((line, index) => {
      const above = index > 0 ? this.lines[index - 1] : undefined;
      if (line.comment && above?.comment && above.level === line.level) paragraphs[paragraphs.length - 1].push(line);
      else paragraphs.push([line]);
    });
    return paragraphs;
  }

  /** Their comments start in one column, unless that pushes any off the page. */
  private aligned(lines: readonly Line[]): string[] {
    const edge = lines.reduce((widest, { column }) => Math.max(widest, column), 0);
    const mayAlign = lines.every(({ comment }) => edge + widthOf(comment) <= this.width);
    return lines.map(
      ({ level, text, column, comment }) =>
        INDENT.repeat(level) + text + ' '.repeat(mayAlign ? edge - column : 0) + comment,
    );
  }
}
