// What is being done, on standard error. A terminal has one line that changes; anything else gets a line for each step.

import { isTerminal } from '../../system/terminal';
import { complain } from '../common/outcome';
import { printable } from './problems';

const SPINNER = '|/-\\';
const FRAME_MS = 100;
const CLEAR_LINE = '\r\x1b[K';
const USUAL_COLUMNS = 80;

export class Progress {
  private readonly isLive = isTerminal(2) && process.env.TERM !== 'dumb';
  private timer: NodeJS.Timeout | undefined = undefined;
  private frame = 0;
  private title = '';
  /** Shown after the title, on a terminal. */
  detail = '';

  step(title: string): void {
    if (!this.isLive) return this.say(title);
    [this.title, this.detail] = [title, ''];
    this.timer ??= setInterval(() => this.draw(), FRAME_MS);
    this.draw();
  }

  /** A line that stays. */
  say(text: string): void {
    this.clear();
    complain(`${printable(text)}\n`);
  }

  warn(text: string): void {
    const wasShowing = this.timer !== undefined;
    this.say(`warning: ${text}`);
    if (wasShowing) this.step(this.title);
  }

  clear(): void {
    if (this.timer !== undefined) complain(CLEAR_LINE);
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private draw(): void {
    const room = (process.stderr.columns || USUAL_COLUMNS) - 1;
    const detail = this.detail === '' ? '' : `  ${this.detail}`;
    const title = `${SPINNER[this.frame++ % SPINNER.length]} ${this.title}`.slice(0, Math.max(2, room - detail.length));
    complain(CLEAR_LINE + printable(title + detail).slice(0, room));
  }
}
