// A project while it is being changed: found, claimed, rid of what a killed run left, and at the end tidied.

import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { succeeds } from '../../system/errors';
import { LIBRARY_FOLDER } from '../../system/module-files';
import { areEqual, isFile, isTaken, readIfThere } from './disk';
import { Library } from './library';
import { bytesOfLock, LOCK, lockOf, type Lock } from './lock';
import { MANIFEST, Manifest, MAX_MANIFEST_SIZE } from './manifest';
import { problem } from './problems';
import type { Progress } from './progress';
import { Transaction, type Write } from './transaction';
import { takeTurn } from './turn';

/** What all parts of one command share. */
export interface Errand {
  readonly progress: Progress;
  readonly interruption: AbortSignal;
  readonly runsScripts: boolean;
  /** For the `blade` that runs a script. */
  readonly scriptFlags: readonly string[];
}

export const BLADE_FOLDER = dirname(LIBRARY_FOLDER);
/** No package's command can have this name. */
export const STATE_FOLDER = join(BLADE_FOLDER, '.packages');
const WORK_PREFIX = 'work-';

export class Project {
  readonly manifest: Manifest;
  readonly lock: Lock;
  readonly library: Library;
  private readonly savedManifest: Buffer;
  private readonly work: string;
  private scratchCount = 0;

  constructor(
    readonly root: string,
    readonly transaction: Transaction,
  ) {
    this.savedManifest = readIfThere(join(root, MANIFEST), MAX_MANIFEST_SIZE) ?? Buffer.of();
    this.manifest = Manifest.of(this.savedManifest);
    this.lock = lockOf(readIfThere(join(root, LOCK), MAX_MANIFEST_SIZE));
    this.library = new Library(root, join(root, STATE_FOLDER, 'installed.json'));
    this.work = join(root, STATE_FOLDER, WORK_PREFIX + randomUUID().slice(0, 8));
    fs.mkdirSync(this.work);
  }

  /** A new name, for something that is gone when the command ends. */
  scratch(): string {
    return join(this.work, String(this.scratchCount++));
  }

  /** Only for a file whose meaning changes, so that it otherwise stays as it was saved. */
  writesFor(manifest: Manifest, lock: Lock): Write[] {
    const [manifestPath, lockBytes] = [join(this.root, MANIFEST), bytesOfLock(lock)];
    if (!areEqual(readIfThere(manifestPath), this.savedManifest))
      throw problem(`${MANIFEST} was changed meanwhile; run the command again`);
    return [
      ...(lockBytes.equals(bytesOfLock(this.lock)) ? [] : [{ path: join(this.root, LOCK), contents: lockBytes }]),
      ...(manifest === this.manifest ? [] : [{ path: manifestPath, contents: manifest.bytes }]),
    ];
  }
}

function rootAbove(start: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    if (isFile(join(folder, MANIFEST))) return folder;
    if (dirname(folder) === folder)
      throw problem(`there is no ${MANIFEST} in this folder or above it; start a project with 'blade --init'`);
  }
}

/** Whether changes had to be taken back. */
function settle(transaction: Transaction, state: string): boolean {
  const hadChanges = transaction.rollBack();
  for (const name of fs.readdirSync(state).filter((entry) => entry.startsWith(WORK_PREFIX)))
    succeeds(() => fs.rmSync(join(state, name), { recursive: true, force: true, maxRetries: 3 }));
  return hadChanges;
}

/** Whatever `change` has not committed is taken back. */
export async function withProject<T>(errand: Errand, change: (project: Project) => Promise<T>): Promise<T> {
  const root = rootAbove(process.cwd());
  const state = join(root, STATE_FOLDER);
  const isOurs = (folder: string): boolean => isTaken(state) || !isTaken(folder);
  const ownFolders = [LIBRARY_FOLDER, BLADE_FOLDER].map((name) => join(root, name)).filter(isOurs);
  const transaction = new Transaction(root, join(state, 'journal.json'));
  const endTurn = await takeTurn(state, errand);
  try {
    if (settle(transaction, state)) errand.progress.say('Took back the changes of an install that was cut off');
    try {
      return await change(new Project(root, transaction));
    } finally {
      settle(transaction, state);
    }
  } finally {
    endTurn();
    // Only those that are empty go.
    for (const folder of [state, ...ownFolders]) succeeds(() => fs.rmdirSync(folder));
  }
}
