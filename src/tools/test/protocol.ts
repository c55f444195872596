// What the runner and the process of one test file tell each other.
//
// Events travel on that process's standard output, among what the tests print. So the two keep their order, and every
// thread and child process can report. An event is JSON, in frames that are short enough to be written whole.

import type { BladeOptions } from '../../embed/options';

/** What every VM of the process is told. */
export interface Settings {
  /** Starts each frame. It is random, so that no output looks like one. */
  readonly mark: string;
  /** Where the runner was started. Paths are shown from there. */
  readonly folder: string;
  readonly filter: string;
  readonly countsLines: boolean;
}

export interface Job {
  readonly file: string;
  readonly options: BladeOptions;
  readonly settings: Settings;
}

export interface Failure {
  /** The class of the exception, or a word such as `Expectation` or `Timeout`. */
  readonly type: string;
  readonly message: string;
  /** All that is shown, the message too. */
  readonly text: string;
}

export interface Identity {
  /** Those of the groups around a test, and then its own. */
  readonly names: readonly string[];
  readonly line?: number;
  /** `file:line` */
  readonly place?: string;
}

/** `start` tells apart the statements of one line. `count` adds to earlier ones. */
export type StatementCount = readonly [start: number, line: number, count: number];

export type Event =
  | { readonly kind: 'started' | 'finished' | 'passedOver' | 'ended' }
  | { readonly kind: 'began' | 'skipped'; readonly test: Identity }
  | { readonly kind: 'failed'; readonly groups: readonly string[]; readonly failure: Failure }
  | { readonly kind: 'exited'; readonly status: number }
  | { readonly kind: 'counted'; readonly file: string; readonly counts: readonly StatementCount[] };

export const fullName = (names: readonly string[]): string => names.join(' > ');

/** With up to four bytes for each character, a frame stays within the 4 KB that a pipe takes at once. */
const PIECE = /[^]{1,1000}/gu;
const [MORE, LAST] = ['+', '.'];
const FRAME = /^(\S+) (.)([^]*)$/;

/** `sender` names a thread, in one word. */
export function framesOf(mark: string, sender: string, event: Event): string[] {
  const pieces = JSON.stringify(event).match(PIECE) ?? [];
  return pieces.map((piece, index) => `${mark}${sender} ${index < pieces.length - 1 ? MORE : LAST}${piece}\n`);
}

export interface Listener {
  hear(event: Event, sender: string): void;
  printed(text: string): void;
}

/** Parts the events from the output. */
export class Decoder {
  private unread = '';
  private readonly unfinished = new Map<string, string>();

  constructor(
    private readonly mark: string,
    private readonly listener: Listener,
  ) {}

  add(text: string): void {
    this.unread += text;
    for (let start; (start = this.unread.indexOf(this.mark)) >= 0;) {
      this.passOn(start);
      const end = this.unread.indexOf('\n');
      if (end < 0) return;
      this.takeFrame(this.unread.slice(this.mark.length, end));
      this.unread = this.unread.slice(end + 1);
    }
    // The rest may be the start of a mark.
    this.passOn(this.unread.length - this.mark.length);
  }

  end(): void {
    if (!this.unread.startsWith(this.mark)) this.passOn(this.unread.length);
  }

  private passOn(length: number): void {
    if (length <= 0) return;
    this.listener.printed(this.unread.slice(0, length));
    this.unread = this.unread.slice(length);
  }

  private takeFrame(frame: string): void {
    const [, sender = '', ending = LAST, piece = ''] = FRAME.exec(frame) ?? [];
    const json = (this.unfinished.get(sender) ?? '') + piece;
    this.unfinished.set(sender, ending === MORE ? json : '');
    if (ending === MORE) return;
    const event = parseEvent(json);
    if (event === undefined) this.listener.printed(`${frame}\n`);
    else this.listener.hear(event, sender);
  }
}

/** A test may print the mark, which its process's command line shows. */
function parseEvent(json: string): Event | undefined {
  try {
    return JSON.parse(json) as Event;
  } catch {
    return undefined;
  }
}
