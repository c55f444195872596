// Brings .blade/libs, nyssa.json and the lock to a new state, in one transaction.

import { join, relative } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { EXTENSION } from '../../system/module-files';
import { contentsOf } from './contents';
import { isTaken } from './disk';
import { launcherWrites, runScript } from './hooks';
import { bytesOfReceipts, type Receipt } from './library';
import { describePin, type Lock } from './lock';
import { Manifest, type Hook } from './manifest';
import { problem } from './problems';
import { STATE_FOLDER, type Errand, type Project } from './project';
import type { Package } from './supplier';
import type { Move, Write } from './transaction';

interface Script {
  readonly name: string;
  readonly hook: Hook;
  readonly text: string;
}

export class Change {
  /** What to tell the user once it is made. */
  readonly summary: string[] = [];
  private readonly warnings: string[] = [];
  private readonly receipts: Map<string, Receipt>;
  private readonly moves: Move[] = [];
  private readonly writes: Write[] = [];
  private readonly scripts: Script[] = [];

  constructor(
    private readonly project: Project,
    private readonly errand: Errand,
  ) {
    this.receipts = new Map(project.library.receipts);
  }

  add(found: Package): void {
    const { root, library } = this.project;
    const { name, manifest } = found;
    this.place(found);
    this.writes.push(...launcherWrites(root, name, manifest, this.errand));
    const file = library.folderOf(name) + EXTENSION;
    if (isTaken(file)) this.warnings.push(`'import ${name}' finds ${relative(root, file)}, and not the package`);
    if (this.receipts.get(name)?.awaitsScript && !this.errand.runsScripts)
      this.warnings.push(`the post_install script of ${name} has not run; 'blade --install --run-scripts' runs it`);
  }

  remove(name: string): void {
    const { root, library } = this.project;
    const manifest = library.manifestOf(name);
    this.receipts.delete(name);
    this.writes.push(...launcherWrites(root, name, Manifest.EMPTY, this.errand));
    if (manifest === undefined) {
      if (isTaken(library.folderOf(name))) this.warnings.push(`${this.shown(name)} is your own, so it stays`);
      return;
    }
    const text = manifest.text('pre_uninstall');
    if (text !== undefined && this.errand.runsScripts) this.scripts.push({ name, hook: 'pre_uninstall', text });
    else if (text !== undefined) this.warnings.push(`the pre_uninstall script of ${name} runs only with --run-scripts`);
    this.clearAway(name);
    this.summary.push(`- ${name}`);
  }

  async make(manifest: Manifest, lock: Lock): Promise<void> {
    const { transaction, library } = this.project;
    await this.runScripts('pre_uninstall');
    transaction.move(this.moves);
    await this.runScripts('post_install');
    const receipts = { path: library.receiptsFile, contents: bytesOfReceipts(this.receipts) };
    transaction.write([...this.writes, receipts, ...this.project.writesFor(manifest, lock)]);
    await this.heedInterruption();
    transaction.commit();
    for (const warning of this.warnings) this.errand.progress.warn(warning);
  }

  private place({ name, pin, manifest, staged }: Package): void {
    const { library } = this.project;
    const { runsScripts } = this.errand;
    if (staged === undefined || library.holds(name, staged.checksum, runsScripts)) return;
    const text = manifest.text('post_install');
    const willRun = text !== undefined && runsScripts;
    // nyssa leaves no receipt, and has run the script.
    const adopted = willRun ? undefined : library.copyOf(name, staged);
    const { files, checksum } = adopted ?? staged;
    this.receipts.set(name, {
      fetched: staged.checksum,
      checksum,
      files,
      awaitsScript: text !== undefined && !adopted,
    });
    if (adopted) return;
    if (isTaken(library.folderOf(name))) this.clearAway(name);
    this.moves.push({ from: staged.folder, to: library.folderOf(name) });
    if (willRun) this.scripts.push({ name, hook: 'post_install', text });
    this.summary.push(`+ ${describePin(name, pin)}`);
  }

  private clearAway(name: string): void {
    const { root, library } = this.project;
    if (library.manifestOf(name) === undefined)
      throw problem(`${this.shown(name)} is your own, and is in the way of the package ${name}; move it`);
    const from = library.folderOf(name);
    if (library.isUntouched(name)) return void this.moves.push({ from, to: this.project.scratch() });
    let to = join(root, STATE_FOLDER, `kept-${name}`);
    for (let count = 2; isTaken(to) || this.moves.some((move) => move.to === to); count++)
      to = join(root, STATE_FOLDER, `kept-${name}-${count}`);
    this.moves.push({ from, to });
    this.warnings.push(`${this.shown(name)} may have held changes of yours, so it is kept as ${relative(root, to)}`);
  }

  private async runScripts(wanted: Hook): Promise<void> {
    await this.heedInterruption();
    for (const { name, hook, text } of this.scripts.filter((script) => script.hook === wanted)) {
      const [folder, receipt] = [this.project.library.folderOf(name), this.receipts.get(name)];
      await runScript(name, folder, hook, text, this.errand);
      if (receipt !== undefined) this.receipts.set(name, { ...receipt, ...contentsOf(folder), awaitsScript: false });
    }
  }

  /** Node hears of a signal only in a whole turn of its loop. */
  private async heedInterruption(): Promise<void> {
    await nextTurn();
    await nextTurn();
    this.errand.interruption.throwIfAborted();
  }

  private shown(name: string): string {
    return relative(this.project.root, this.project.library.folderOf(name));
  }
}
