// A file in the file system, as a program holds it.

import fs from 'node:fs';
import type { Words } from '../../sharing/words';
import { asFault, succeeds, system, systemFault, systemPath } from '../../system/errors';
import { Fault } from '../../vm/errors';
import { Passport, type Scalar, type State } from '../../vm/values/native-object';
import type { Service, Vm } from '../../vm/vm';
import { BladeFile } from './file';
import { Flag, NO_DESCRIPTOR, OpenFile } from './open-file';
import type * as sharedFile from './shared-file';

const MAX_DESCRIPTORS = 100;

let loaded: typeof sharedFile | undefined;
const sharing = (): typeof sharedFile => (loaded ??= require('./shared-file') as typeof sharedFile);

function isSpecial(path: string): boolean {
  let stats: fs.Stats | undefined;
  succeeds(() => (stats = fs.statSync(systemPath(path), { throwIfNoEntry: false })));
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

class OpenFiles implements Service {
  /** Those that hold a descriptor of this VM's own, the oldest first. */
  readonly holding = new Set<OpenFile>();
  readonly unflushed = new Set<DiskFile>();

  add(file: OpenFile): void {
    if (this.holding.add(file).size <= MAX_DESCRIPTORS) return;
    for (const oldest of this.holding) if (oldest.park()) return void this.holding.delete(oldest);
  }

  flush(): void {
    if (this.unflushed.size > 0) for (const file of this.unflushed) file.flush();
  }

  close(): void {
    this.flush();
    for (const file of this.holding) file.close();
  }
}

const passport: Passport = Passport.issue<DiskFile, State>('', 'file', {
  save: (file) => [file.path, file.mode, file.share()],
  revive: ([path, mode, words], vm) => new DiskFile(vm, path as string, mode as string, words as Words),
  leavesProcess: (file) => [file.path, file.mode, ...file.bequeath()],
  arrive: ([path, mode, ...state], vm) => new DiskFile(vm, path as string, mode as string).inherit(state as number[]),
  descriptor: (file) => (file.isOpen ? file.descriptor : undefined),
});

export class DiskFile extends BladeFile {
  override readonly passport = passport;
  private readonly file: OpenFile;
  private readonly openFiles: OpenFiles;

  constructor(
    private readonly vm: Vm,
    path: string,
    mode: string,
    /** Present once another thread may have it. */
    private words?: Words,
  ) {
    super(path, mode);
    this.file = new OpenFile(path, mode);
    this.openFiles = vm.service(OpenFiles);
  }

  get isOpen(): boolean {
    return this.has(Flag.Open);
  }

  get isSeekable(): boolean {
    return this.has(Flag.Seekable);
  }

  get descriptor(): number {
    return this.using((file) => (file.has(Flag.Open) ? file.acquire() : NO_DESCRIPTOR));
  }

  /** From now on its descriptor belongs to all threads, and is closed when the last has lost it. */
  share(): Words {
    if (this.words?.arena !== undefined) return this.words;
    this.secure();
    this.openFiles.holding.delete(this.file);
    return (this.words = sharing().wordsFor(this.file));
  }

  /** What a child process needs in order to go on with the same descriptor. */
  bequeath(): Scalar[] {
    return this.using((file) => {
      this.secure();
      file.flags |= Flag.Inherited;
      return [file.fd, file.flags, file.position];
    });
  }

  inherit([fd, flags, position]: readonly number[]): this {
    Object.assign(this.file, { fd, flags, position });
    return this;
  }

  tryOpen(): void {
    this.meetPeers();
    this.using((file) => file.has(Flag.Open) || succeeds(() => file.open()));
  }

  open(): void {
    this.meetPeers();
    this.using((file) => file.open());
  }

  close(): void {
    this.using((file) => file.close());
  }

  flush(): void {
    if (!this.file.pending.isEmpty) this.using((file) => file.flush());
    this.openFiles.unflushed.delete(this);
  }

  /** For when its contents have been changed by way of its path. */
  forgetContents(): void {
    this.using((file) => file.invalidate());
  }

  /** -1 while it is closed. */
  tell(): number {
    this.flush();
    return this.using((file) => (file.has(Flag.Open) ? file.position : -1));
  }

  seek(offset: number, whence: number): void {
    this.using((file) => file.seek(offset, whence));
  }

  read(count: number | undefined, whole: boolean): Uint8Array {
    if (!this.isOpen) system(() => fs.statSync(systemPath(this.path)));
    if (!this.mode.startsWith('r') && !this.mode.includes('+'))
      throw systemFault('ENOTSUP', 'cannot read file in write mode');
    // Only a read that goes to the system can wait, or bring news of another thread.
    const isBuffered = (count ?? Infinity) <= this.file.ahead.length;
    if (!isBuffered) this.meetPeers();
    const data = this.transfer(whole, (file) => file.read(count ?? Infinity, this.words !== undefined));
    if (!isBuffered) this.vm.peers?.exchange();
    if (!whole && data.length === 0 && (count ?? 0) > 0) throw systemFault('EIO', 'could not read file contents');
    return data;
  }

  write(data: string | Uint8Array, whole: boolean): void {
    if (this.mode.startsWith('r') && !this.mode.includes('+'))
      throw systemFault('ENOTSUP', 'cannot write into non-writable file');
    if (data.length === 0) throw systemFault('EIO', 'cannot write empty buffer to file');
    // Whoever finds the text in the file must see what was written before it.
    const isFirst = this.file.pending.isEmpty;
    if (isFirst) this.meetPeers();
    this.transfer(whole, (file) => file.write(data));
    if (isFirst && !whole) this.openFiles.unflushed.add(this);
  }

  /** Comes before a transfer or an opening. A pipe or a device may make it wait, perhaps for another thread. */
  private meetPeers(): void {
    const { peers } = this.vm;
    if (peers === undefined) return;
    if (this.isOpen ? this.isSeekable : !isSpecial(this.path)) peers.exchange();
    else peers.goOutside();
  }

  /** Gives a parked file its descriptor back. If it is not to be found, it counts as closed. */
  private secure(): void {
    const { file } = this;
    try {
      if (file.has(Flag.Open)) file.acquire();
    } catch {
      file.flags = 0;
    }
  }

  private has(flag: Flag): boolean {
    return this.words === undefined ? this.file.has(flag) : this.using((file) => file.has(flag));
  }

  private transfer<T>(whole: boolean, action: (file: OpenFile) => T): T {
    return this.using((file) => {
      if (!file.has(Flag.Open) && !whole)
        throw new Fault('Exception', 'file not open', 'gets() and puts() need open() first');
      try {
        if (!file.has(Flag.Open)) file.open();
        return action(file);
      } finally {
        if (whole) file.close();
      }
    });
  }

  private using<T>(action: (file: OpenFile) => T): T {
    const { file, words, openFiles } = this;
    if (words?.arena !== undefined) return system(() => sharing().takeTurn(this.vm, file, words, () => action(file)));
    const { fd } = file;
    try {
      return action(file);
    } catch (error) {
      throw asFault(error);
    } finally {
      if (file.fd === NO_DESCRIPTOR && fd !== NO_DESCRIPTOR) openFiles.holding.delete(file);
      else if (file.fd !== fd) openFiles.add(file);
    }
  }
}
