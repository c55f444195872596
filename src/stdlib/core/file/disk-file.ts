// A file in the file system, as a program holds it.

import fs from 'node:fs';
import type { Pointer } from '../../../native/koffi';
import type { Words } from '../../../sharing/words';
import { asFault, succeeds, system, systemFault, systemPath } from '../../../system/errors';
import { statsAt } from '../../../system/stats';
import type { Unread } from '../../../system/streams/lines';
import { Fault } from '../../../vm/errors';
import { Passport } from '../../../vm/values/native-object';
import type { Vm } from '../../../vm/vm';
import { BladeFile } from './file';
import { Flag, NO_DESCRIPTOR, OpenFile, type Home } from './open-file';
import { OpenFiles } from './open-files';
import type * as sharedFile from './shared-file';

let loaded: typeof sharedFile | undefined;
const sharing = (): typeof sharedFile => (loaded ??= require('./shared-file') as typeof sharedFile);

function isSpecial(path: string): boolean {
  const stats = statsAt(path);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

type SharedState = [path: string, mode: string, words: Words, ...home: Home | []];
type Bequest = [path: string, mode: string, fd: number, flags: number, position: number, ...home: Home | []];

const passport: Passport = Passport.issue<DiskFile, SharedState | Bequest>('', 'file', {
  save: (file) => file.share(),
  revive: (state, vm) => DiskFile.replicate(vm, state as SharedState),
  leavesProcess: (file) => file.bequeath(),
  arrive: (state, vm) => DiskFile.inherit(vm, state as Bequest),
  descriptor: (file) => file.heldDescriptor,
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

  /** `undefined` while it is closed or parked. */
  get heldDescriptor(): number | undefined {
    return this.using(({ fd }) => (fd === NO_DESCRIPTOR ? undefined : fd));
  }

  /** Its `FILE *`, which lasts until it is closed. */
  lendStream(): Pointer {
    const { address } = this.using((file) => {
      if (file.has(Flag.Open)) return file.lendStream();
      throw new Fault('Exception', `${this.path} is not open, so C cannot be given it`, 'call open() first');
    });
    this.openFiles.lend(this.file, this);
    return address;
  }

  park(): void {
    this.using((file) => file.park());
  }

  /** From now on its descriptor belongs to all threads. */
  share(): SharedState {
    const { file } = this;
    if (this.words?.arena === undefined) this.words = sharing().wordsFor(file);
    file.isShared = true;
    return [this.path, this.mode, this.words, ...(file.home ?? ([] as const))];
  }

  static replicate(vm: Vm, [path, mode, words, ...home]: SharedState): DiskFile {
    const replica = new DiskFile(vm, path, mode, words);
    if (home.length > 0) replica.file.home = home as Home;
    return replica;
  }

  /** What a child process needs in order to go on with the same descriptor. */
  bequeath(): Bequest {
    return this.using((file): Bequest => {
      file.flags |= Flag.Inherited;
      return [this.path, this.mode, file.fd, file.flags, file.tell(), ...(file.home ?? ([] as const))];
    });
  }

  static inherit(vm: Vm, [path, mode, fd, flags, position, ...home]: Bequest): DiskFile {
    const heir = new DiskFile(vm, path, mode);
    Object.assign(heir.file, { fd, flags, position, home: home.length > 0 ? home : undefined });
    return heir;
  }

  tryOpen(): void {
    this.meetPeers();
    // Node takes several times as long to report a missing file as to look for it, and one miss foretells another.
    const { openFiles, path } = this;
    if (openFiles.lastWasMissing && this.mode.startsWith('r') && !fs.existsSync(systemPath(path))) return;
    openFiles.lastWasMissing = !this.using(
      (file) => file.has(Flag.Open) || succeeds(() => file.open(this.words !== undefined)),
    );
  }

  open(): void {
    this.meetPeers();
    this.using((file) => file.open(this.words !== undefined));
  }

  close(): void {
    this.using((file) => file.close());
  }

  flush(): void {
    if (!this.file.pending.isEmpty || this.file.stream) this.using((file) => file.flush());
    this.openFiles.unflushed.delete(this);
  }

  /** For when its contents have been changed by way of its path. */
  forgetContents(): void {
    this.using((file) => file.invalidate());
  }

  /** -1 while it is closed. */
  tell(): number {
    this.flush();
    return this.using((file) => (file.has(Flag.Open) ? file.tell() : -1));
  }

  seek(offset: number, whence: number): void {
    this.using((file) => file.seek(offset, whence));
  }

  read(count: number | undefined, whole: boolean): Uint8Array {
    if (!this.isOpen) system(() => fs.statSync(systemPath(this.path)));
    this.checkReadable();
    // Only a read that goes to the system can wait, or bring news of another thread.
    const isBuffered = (count ?? Infinity) <= this.file.ahead.length;
    if (!isBuffered) this.meetPeers();
    const data = this.transfer(whole, (file) => file.read(count ?? Infinity, this.words !== undefined));
    if (!isBuffered) this.vm.peers?.exchange();
    if (!whole && data.length === 0 && (count ?? 0) > 0) throw systemFault('EIO', 'could not read file contents');
    return data;
  }

  scan<T>(read: (input: Unread) => T, suffices: (atHand: Uint8Array) => boolean): T | undefined {
    if (!this.isOpen) return undefined;
    const { peers } = this.vm;
    const meetsPeers = peers !== undefined && !suffices(this.file.ahead);
    if (meetsPeers) this.meetPeers();
    const result = this.using((file) => read(file.unread(this.words !== undefined)));
    if (meetsPeers) peers.exchange();
    return result;
  }

  checkReadable(): void {
    if (!this.mode.startsWith('r') && !this.mode.includes('+'))
      throw systemFault('ENOTSUP', 'cannot read file in write mode');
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

  private has(flag: Flag): boolean {
    return this.words === undefined && !this.file.stream ? this.file.has(flag) : this.using((file) => file.has(flag));
  }

  private transfer<T>(whole: boolean, action: (file: OpenFile) => T): T {
    return this.using((file) => {
      if (!file.has(Flag.Open) && !whole)
        throw new Fault('Exception', 'file not open', 'gets() and puts() need open() first');
      try {
        if (!file.has(Flag.Open)) file.open(this.words !== undefined);
        return action(file);
      } finally {
        if (whole) file.close();
      }
    });
  }

  private using<T>(action: (file: OpenFile) => T): T {
    const { file, words } = this;
    const isShared = (file.isShared = words?.arena !== undefined);
    const { fd } = file;
    try {
      return isShared ? sharing().takeTurn(this.vm, file, words, () => this.act(action)) : this.act(action);
    } catch (error) {
      throw asFault(error);
    } finally {
      if (file.fd !== fd) this.noteDescriptor();
    }
  }

  private act<T>(action: (file: OpenFile) => T): T {
    this.file.noticeClosingByC();
    return action(this.file);
  }

  private noteDescriptor(): void {
    if (this.file.fd === NO_DESCRIPTOR) this.openFiles.remove(this.file);
    else this.openFiles.add(this.file, this);
  }
}
