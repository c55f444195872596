// A file in the file system.
//
// Blade programs seldom close a file, and the collector cannot do it for them: finalizers do not run while a script
// does. So an open file keeps its own position, and gives up its descriptor when many newer ones are open. It takes
// another when it is next used, and the program sees no difference unless the file was renamed or removed meanwhile.

import fs from 'node:fs';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { Passport, type Scalar } from '../../vm/values/native-object';
import type { Service, Vm } from '../../vm/vm';
import { retrying, WriteBuffer } from '../../system/descriptors';
import { succeeds, system, systemFault, systemPath } from '../../system/errors';
import { BladeFile } from './file';

const MAX_DESCRIPTORS = 100;
const READ_AHEAD = 1 << 16;
const NOTHING = new Uint8Array(0);

class OpenFiles implements Service {
  /** Those that hold a descriptor, the oldest first. */
  readonly holding = new Set<DiskFile>();

  add(file: DiskFile): void {
    this.holding.add(file);
    if (this.holding.size <= MAX_DESCRIPTORS) return;
    for (const oldest of this.holding) if (oldest.canReopen) return oldest.release();
  }

  flush(): void {
    for (const file of this.holding) file.flush();
  }

  close(): void {
    for (const file of this.holding) file.release();
  }
}

const passport: Passport = Passport.issue<DiskFile>('', 'file', {
  save: (file) => file.save(),
  load: (file, state) => file.load(state),
  revive(state, vm) {
    const file = new DiskFile(vm, String(state[0]), String(state[1]));
    file.load(state);
    return file;
  },
  leavesProcess: true,
});

export class DiskFile extends BladeFile {
  override readonly passport = passport;
  /** Another thread or process has it too. */
  private hasTravelled = false;
  private hasSought = false;
  /** Where to find the file again. A pipe or a device has no such path and no position. */
  private realPath: Buffer | undefined = undefined;
  private position = 0;
  private opened = false;
  private fd: number | undefined = undefined;
  /** Bytes read from `position` on. */
  private ahead: Uint8Array = NOTHING;
  private readonly pending = new WriteBuffer((bytes) => this.emit(bytes));
  private readonly openFiles: OpenFiles;

  constructor(vm: Vm, path: string, mode: string) {
    super(path, mode);
    this.openFiles = vm.service(OpenFiles);
  }

  get isOpen(): boolean {
    return this.opened;
  }

  get canReopen(): boolean {
    return this.realPath !== undefined;
  }

  get descriptor(): number {
    return this.opened ? system(() => this.acquire()) : -1;
  }

  /** Each replica has a descriptor of its own. Appending lets them write at once, as if they shared one. */
  private get appends(): boolean {
    return (
      this.mode.startsWith('a') ||
      (this.hasTravelled && !this.hasSought && !this.mode.includes('+') && this.mode.startsWith('w'))
    );
  }

  save(): Scalar[] {
    if (!this.hasTravelled && this.canReopen) this.release();
    this.hasTravelled = true;
    return [
      this.path,
      this.mode,
      this.realPath?.toString('latin1') ?? null,
      this.opened,
      this.position,
      this.hasSought,
    ];
  }

  load([, , realPath, opened, position, hasSought]: readonly Scalar[]): void {
    this.release();
    this.realPath = typeof realPath === 'string' ? Buffer.from(realPath, 'latin1') : undefined;
    [this.opened, this.position, this.hasSought, this.hasTravelled] = [
      opened === true,
      Number(position),
      hasSought === true,
      true,
    ];
  }

  private get flags(): number {
    const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND } = fs.constants;
    const access = this.mode.includes('+') ? O_RDWR : this.mode.startsWith('r') ? O_RDONLY : O_WRONLY;
    return this.appends ? access | O_APPEND : access;
  }

  tryOpen(): void {
    if (!this.opened) succeeds(() => this.open());
  }

  /** Throws what Node does if the file cannot be opened. */
  open(): void {
    const { O_CREAT, O_TRUNC, O_EXCL } = fs.constants;
    const creation = this.mode.startsWith('r') ? 0 : O_CREAT | (this.mode.includes('x') ? O_EXCL : 0);
    const path = systemPath(this.path);
    const fd = fs.openSync(path, this.flags | creation | (this.mode.startsWith('w') ? O_TRUNC : 0));
    const stats = fs.fstatSync(fd);
    this.realPath = undefined;
    if (stats.isFile() || stats.isDirectory()) succeeds(() => (this.realPath = fs.realpathSync.native(path, 'buffer')));
    this.position = this.mode.startsWith('a') && !this.mode.includes('+') ? stats.size : 0;
    this.opened = true;
    this.hold(fd);
  }

  private hold(fd: number): number {
    this.fd = fd;
    this.openFiles.add(this);
    return fd;
  }

  private acquire(): number {
    return this.fd ?? this.hold(fs.openSync(this.realPath ?? systemPath(this.path), this.flags));
  }

  /** Gives up the descriptor. The file still counts as open. */
  release(): void {
    try {
      this.flush();
    } finally {
      const { fd } = this;
      [this.fd, this.ahead] = [undefined, NOTHING];
      this.openFiles.holding.delete(this);
      if (fd !== undefined) system(() => fs.closeSync(fd));
    }
  }

  close(): void {
    this.opened = false;
    this.release();
  }

  flush(): void {
    if (!this.pending.isEmpty) system(() => this.pending.flush());
  }

  /** -1 while it is closed. */
  tell(): number {
    this.flush();
    return this.opened ? this.position : -1;
  }

  seek(offset: number, whence: number): void {
    if (!this.opened) throw systemFault('EBADF', 'file not open');
    if (!this.canReopen) throw systemFault('ESPIPE');
    const position = offset + [0, this.tell(), this.size()][whence];
    if (!(position >= 0 && position <= Number.MAX_SAFE_INTEGER)) throw systemFault('EINVAL');
    if (this.hasTravelled && !this.hasSought) this.release();
    [this.position, this.ahead, this.hasSought] = [position, NOTHING, true];
  }

  private size(): number {
    return system(() => fs.fstatSync(this.acquire()).size);
  }

  read(count: number | undefined, whole: boolean): Uint8Array {
    if (!this.opened) system(() => fs.statSync(systemPath(this.path)));
    if (!this.mode.startsWith('r') && !this.mode.includes('+'))
      throw systemFault('ENOTSUP', 'cannot read file in write mode');
    return this.using(whole, () => {
      this.flush();
      const data = this.readUpTo(count ?? Infinity);
      if (!whole && data.length === 0 && (count ?? 0) > 0) throw systemFault('EIO', 'could not read file contents');
      return data;
    });
  }

  private readUpTo(count: number): Uint8Array {
    const parts: Uint8Array[] = [];
    let total = 0;
    while (total < count) {
      if (this.ahead.length === 0) this.readAhead(count - total);
      if (this.ahead.length === 0) break;
      const part = this.ahead.subarray(0, count - total);
      parts.push(part);
      this.ahead = this.ahead.subarray(part.length);
      this.position += part.length;
      checkLength('bytes object', (total += part.length));
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  private readAhead(wanted: number): void {
    const left = wanted > READ_AHEAD && this.canReopen ? Math.min(wanted, this.size() - this.position) : 0;
    checkLength('bytes object', left);
    const buffer = Buffer.allocUnsafeSlow(left > 0 ? left : READ_AHEAD);
    const position = this.canReopen ? this.position : null;
    this.ahead = buffer.subarray(
      0,
      retrying(() => fs.readSync(this.acquire(), buffer, 0, buffer.length, position)),
    );
  }

  write(data: string | Uint8Array, whole: boolean): void {
    if (this.mode.startsWith('r') && !this.mode.includes('+'))
      throw systemFault('ENOTSUP', 'cannot write into non-writable file');
    if (data.length === 0) throw systemFault('EIO', 'cannot write empty buffer to file');
    this.using(whole, () => {
      this.acquire();
      this.ahead = NOTHING;
      this.pending.write(data);
    });
  }

  private emit(bytes: Uint8Array): number {
    const { appends, canReopen } = this;
    if (appends && canReopen) this.position = this.size();
    const written = fs.writevSync(this.acquire(), [bytes], canReopen && !appends ? this.position : undefined);
    this.position += written;
    return written;
  }

  private using<T>(whole: boolean, transfer: () => T): T {
    if (!this.opened && !whole) throw new Fault('Exception', 'file not open', 'gets() and puts() need open() first');
    try {
      return system(() => {
        if (!this.opened) this.open();
        return transfer();
      });
    } finally {
      if (whole) this.close();
    }
  }
}
