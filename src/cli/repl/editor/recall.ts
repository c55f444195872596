// Ways through the history: by the arrow keys, and by searching.

import { glyphsOf } from '../../../system/terminal/columns';
import { Draft } from './draft';
import { printable } from './screen';

/** Each input once, the newest first. */
function newestFirst(entries: readonly string[]): string[] {
  return [...new Set(entries.toReversed())];
}

/** Steps through the earlier inputs that start as the draft does. */
export class Browser {
  private readonly drafts: readonly Draft[];
  private at = 0;

  constructor(entries: readonly string[], typed: Draft) {
    const matches = newestFirst(entries).filter((entry) => entry !== typed.text && entry.startsWith(typed.text));
    this.drafts = [typed, ...matches.map((entry) => new Draft(entry))];
  }

  get current(): Draft {
    return this.drafts[this.at];
  }

  get isRecalling(): boolean {
    return this.at > 0;
  }

  /** 1 goes back in time, and -1 forwards. */
  step(by: number): Draft {
    this.at = Math.max(0, Math.min(this.at + by, this.drafts.length - 1));
    return this.current;
  }
}

/** Finds the earlier inputs that contain what is typed. */
export class Search {
  private query = '';
  private skipped = 0;

  constructor(
    private readonly entries: readonly string[],
    readonly original: Draft,
  ) {}

  get prompt(): string {
    const isFailing = this.query !== '' && this.matches.length === 0;
    return `(${isFailing ? 'no match' : 'search'}: ${printable(this.query)}) `;
  }

  get draft(): Draft {
    const match = this.matches.at(this.skipped);
    return match === undefined ? this.original : new Draft(match, match.indexOf(this.query));
  }

  type(text: string): void {
    [this.query, this.skipped] = [this.query + text, 0];
  }

  erase(): void {
    [this.query, this.skipped] = [glyphsOf(this.query).slice(0, -1).join(''), 0];
  }

  older(): void {
    if (this.skipped + 1 < this.matches.length) this.skipped++;
  }

  private get matches(): string[] {
    return this.query === '' ? [] : newestFirst(this.entries).filter((entry) => entry.includes(this.query));
  }
}
