// What became of one file, put together from its events.

import { fullName, type Event, type Failure, type Identity } from './protocol';

const MAX_FAILURES = 10;
/** Of what is printed, this much of the start is kept, and as much of the end. */
const KEPT_OUTPUT = 16_000;

export class Transcript {
  private head = '';
  private tail = '';
  private length = 0;

  add(text: string): void {
    const room = KEPT_OUTPUT - this.head.length;
    this.head += text.slice(0, room);
    this.tail = (this.tail + text.slice(room)).slice(-KEPT_OUTPUT);
    this.length += text.length;
  }

  get text(): string {
    const omitted = this.length - this.head.length - this.tail.length;
    return `${this.head}${omitted > 0 ? `\n... ${omitted} characters left out ...\n` : ''}${this.tail}`.toWellFormed();
  }
}

/** An `error` is a failure outside the tests. */
export type Outcome = 'passed' | 'failed' | 'skipped' | 'error';

export class Case {
  readonly failures: Failure[] = [];
  /** Counts those that were not kept too. */
  failureCount = 0;
  readonly output = new Transcript();
  seconds = 0;

  constructor(
    readonly identity: Identity,
    public outcome: Outcome,
  ) {}

  get name(): string {
    return fullName(this.identity.names);
  }

  /** What has ended the process is always kept. */
  fail(failure: Failure, isFatal = false): void {
    if (this.failureCount++ < MAX_FAILURES || isFatal) this.failures.push(failure);
    if (this.outcome === 'passed') this.outcome = 'failed';
  }
}

export const hasFailed = ({ failureCount }: Case): boolean => failureCount > 0;

export function countOf(cases: readonly Case[], wanted: Outcome): number {
  return cases.filter(({ outcome }) => outcome === wanted).length;
}

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

export class FileResult {
  readonly cases: Case[] = [];
  /** What was printed outside the tests. */
  readonly output = new Transcript();
  /** How many tests the filter has left out. */
  passedOver = 0;
  seconds = 0;
  private readonly began = performance.now();
  /** Innermost last. */
  private readonly running: { readonly test: Case; readonly sender: string; readonly began: number }[] = [];

  constructor(readonly file: string) {}

  hear(event: Event, sender: string): void {
    switch (event.kind) {
      case 'began':
        this.running.push({ test: this.add(event.test, 'passed'), sender, began: performance.now() });
        break;
      case 'ended':
        this.endTest(this.running.findLastIndex((entry) => entry.sender === sender));
        break;
      case 'skipped':
        this.add(event.test, 'skipped');
        break;
      case 'passedOver':
        this.passedOver++;
        break;
      case 'exited':
        this.cutShort('Exit', `exited with status ${event.status}`);
        break;
      case 'failed':
        this.culprit(event.groups).fail(event.failure);
    }
  }

  printed(text: string): void {
    (this.running.at(-1)?.test ?? this).output.add(text);
  }

  cutShort(type: string, message: string): void {
    const last = this.running.length === 0 ? this.cases.findLast(({ outcome }) => outcome !== 'error') : undefined;
    const text = `${message}${last ? `, after the test '${last.name}'` : ''}; the rest of the file did not run`;
    this.culprit([]).fail({ type, message, text }, true);
  }

  end(): void {
    while (this.running.length > 0) this.endTest(this.running.length - 1);
    this.seconds = secondsSince(this.began);
  }

  private endTest(index: number): void {
    for (const { test, began } of this.running.splice(index, 1)) test.seconds = secondsSince(began);
  }

  private add(identity: Identity, outcome: Outcome): Case {
    return this.cases[this.cases.push(new Case(identity, outcome)) - 1];
  }

  /** The running test, or else a stand-in for the code around the tests. */
  private culprit(groups: readonly string[]): Case {
    const names = [...groups, '(outside the tests)'];
    const last = this.cases.at(-1);
    return this.running.at(-1)?.test ?? (last?.name === fullName(names) ? last : this.add({ names }, 'error'));
  }
}
