// What is being done, on standard error. A terminal has one line that changes; anything else gets a line for each step.
// The line is drawn only when there is news, so that it does not wipe out git's question for a password.

import { isTerminal } from '../../system/terminal';
import { complain } from '../common/outcome';
import { printable } from './problems';

const CLEAR_LINE = '\r\x1b[K';
const USUAL_COLUMNS = 80;

export class Progress {
  private readonly isLive = isTerminal(2) && process.env.TERM !== 'dumb';
  private title = '';
  private shown = '';

  step(title: string): void {
    if (!this.isLive) return this.say(title);
    this.title = title;
    this.advance('');
  }

  /** How far the step has come, for a terminal. */
  advance(detail: string): void {
    if (this.title === '') return;
    const room = Math.max(0, (process.stderr.columns || USUAL_COLUMNS) - 1);
    const tail = `... ${detail}`;
    this.draw(printable(this.title.slice(0, Math.max(0, room - tail.length)) + tail).slice(0, room));
  }

  /** Ends the step. */
  clear(): void {
    this.title = '';
    this.draw('');
  }

  /** A line that stays. */
  say(text: string): void {
    this.draw('');
    complain(`${printable(text)}\n`);
  }

  warn(text: string): void {
    this.say(`warning: ${text}`);
  }

  private draw(line: string): void {
    if (line !== this.shown) complain(CLEAR_LINE + line);
    this.shown = line;
  }
}
