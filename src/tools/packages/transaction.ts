// Changes to a project that happen together or not at all. Each is written in a journal before it is made, and deleting the
// journal commits them. Whoever finds a journal, after a failure or in a later run, takes back what it lists.

import fs from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { areEqual, draftOf, isTaken, readIfThere, replaceFile } from './disk';
import { isObject, jsonBytes, JsonText, textAt } from './json-text';
import { about, problem } from './problems';

export interface Move {
  readonly from: string;
  readonly to: string;
}

export interface Write {
  readonly path: string;
  /** Without any, the file is removed. */
  readonly contents: Buffer | undefined;
  readonly mode?: number;
}

interface Rewrite extends Write {
  readonly before: Buffer | undefined;
}

type Step = Move | Rewrite;

const JOURNAL_VERSION = 1;
/** All that a journal may name, even one that came with a clone. */
const OWN_PATH = /^(nyssa\.(json|lock)|\.blade(\/(?!\.\.(\/|$))[^/\\]+)+)$/;

function rename(from: string, to: string): void {
  fs.mkdirSync(dirname(to), { recursive: true });
  fs.renameSync(from, to);
}

function undo(step: Step): void {
  if ('from' in step) {
    if (!isTaken(step.from) && isTaken(step.to)) rename(step.to, step.from);
    return;
  }
  fs.rmSync(draftOf(step.path), { force: true });
  // What the user has edited since is left alone.
  if (areEqual(readIfThere(step.path), step.contents)) replaceFile(step.path, step.before, step.mode);
}

export class Transaction {
  private readonly steps: Step[] = [];

  constructor(
    private readonly root: string,
    private readonly journal: string,
  ) {}

  /** No place that is moved to may be taken by then. */
  move(moves: readonly Move[]): void {
    this.note(moves);
    for (const { from, to } of moves) rename(from, to);
  }

  /** A file that is right already is not touched. */
  write(writes: readonly Write[]): void {
    const needed = writes
      .map((write) => ({ ...write, before: readIfThere(write.path) }))
      .filter(({ before, contents }) => !areEqual(before, contents));
    this.note(needed);
    for (const { path, contents, mode } of needed) replaceFile(path, contents, mode);
  }

  commit(): void {
    fs.rmSync(this.journal, { force: true });
  }

  /** Whether there was anything to take back. It can be cut off and run again. */
  rollBack(): boolean {
    fs.rmSync(draftOf(this.journal), { force: true });
    const bytes = readIfThere(this.journal);
    if (bytes === undefined) return false;
    const steps = about(this.journal, () => this.stepsIn(bytes));
    steps.reverse().forEach(undo);
    fs.rmSync(this.journal);
    return true;
  }

  private note(steps: readonly Step[]): void {
    if (steps.length === 0) return;
    this.steps.push(...steps);
    const entries = this.steps.map((step) => this.entryOf(step));
    replaceFile(this.journal, jsonBytes({ version: JOURNAL_VERSION, steps: entries }));
  }

  private entryOf(step: Step): object {
    const short = (path: string): string => relative(this.root, path).replaceAll(sep, '/');
    if ('from' in step) return { from: short(step.from), to: short(step.to) };
    const [before, contents] = [step.before, step.contents].map((bytes) => bytes?.toString('base64'));
    return { path: short(step.path), before, contents, mode: step.mode };
  }

  private stepsIn(bytes: Buffer): Step[] {
    const { version, steps } = JsonText.of(bytes).fields;
    if (version !== JOURNAL_VERSION || !Array.isArray(steps) || !steps.every(isObject))
      throw problem('this blade cannot read it; run the install again with the blade that wrote it');
    return steps.map((entry) => {
      const pathAt = (key: string): string => {
        const path = textAt(entry, key) ?? '';
        if (!OWN_PATH.test(path)) throw problem(`it names '${path}', which no install would change; delete it`);
        return join(this.root, path);
      };
      if ('from' in entry) return { from: pathAt('from'), to: pathAt('to') };
      const [before, contents] = [textAt(entry, 'before'), textAt(entry, 'contents')].map((text) =>
        text === undefined ? undefined : Buffer.from(text, 'base64'),
      );
      return { path: pathAt('path'), before, contents, mode: typeof entry.mode === 'number' ? entry.mode : undefined };
    });
  }
}
