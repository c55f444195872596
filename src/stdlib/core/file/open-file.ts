// A descriptor with its position and buffers.
//
// It keeps its own position, so it can be parked when the system is short of descriptors: it gives its own up, and takes
// another when it is next used. That goes by its path, so it is not done to a file that has left its path, and raises if
// the path has come to name another file since.
//
// Once C has been lent a stream over it, that has the position and the buffers, and every transfer goes through it.

import fs from 'node:fs';
import { isAbsolute } from 'node:path';
import { CONVENTIONS } from '../../../native/os/conventions';
import type * as stdio from '../../../native/stdio';
import { retrying, WriteBuffer } from '../../../system/streams/descriptors';
import type { Unread } from '../../../system/streams/lines';
import { succeeds, system, systemFault, systemPath } from '../../../system/errors';
import { Fault } from '../../../vm/errors';
import { checkLength } from '../../../vm/limits';

const READ_AHEAD = 1 << 16;
const NOTHING = new Uint8Array(0);
export const NO_DESCRIPTOR = -1;

export enum Flag {
  Open = 1,
  /** Not a pipe or a device. */
  Seekable = 2,
  /** It is only written to, and has never been sought in. */
  Sequential = 4,
  /** The system's own offset is the position, so processes that share the descriptor write one after another. */
  FollowsOffset = 8,
  /** A child process has it too, or it came from the parent. */
  Inherited = 16,
  /** All who have it know its home. */
  Parkable = 32,
  /** The system does not keep its time of birth. */
  Undated = 64,
}

/** Where a parked file is found again, and what it must be. A new file may get the inode of a deleted one. */
export type Home = [path: string, dev: number, ino: number, born: number];

const pathOf = ([path]: Home): string | Buffer => systemPath(path);
const absolute = (path: string): string => (isAbsolute(path) ? path : `${process.cwd()}/${path}`);

export class OpenFile {
  fd = NO_DESCRIPTOR;
  flags = 0;
  position = 0;
  /** Counts the openings, closings and writes, after which what has been read ahead is stale. */
  version = 0;
  /** Bytes read from `position` on. */
  ahead: Uint8Array = NOTHING;
  readonly pending = new WriteBuffer((bytes) => this.emit(bytes));
  home: Home | undefined = undefined;
  /** Its descriptor belongs to all threads. */
  isShared = false;
  stream: stdio.CStream | undefined = undefined;
  private isClosing = false;

  constructor(
    private readonly path: string,
    private readonly mode: string,
  ) {}

  has(flag: Flag): boolean {
    return (this.flags & flag) !== 0;
  }

  /** Throws what Node does if the file cannot be opened. Other threads would not learn of a shared one's new home. */
  open(isShared: boolean): void {
    const { O_CREAT, O_TRUNC, O_EXCL } = fs.constants;
    const { mode } = this;
    const creation = mode.startsWith('r') ? 0 : O_CREAT | (mode.includes('x') ? O_EXCL : 0);
    const fd = fs.openSync(systemPath(this.path), this.access | creation | (mode.startsWith('w') ? O_TRUNC : 0));
    const stats = fs.fstatSync(fd);
    const { dev, ino, birthtimeMs } = stats;
    const isSeekable = stats.isFile() || stats.isDirectory();
    let home: Home | undefined;
    if (isSeekable && !isShared) succeeds(() => (home = [absolute(this.path), dev, ino, birthtimeMs]));
    this.home = home;
    const isSequential = mode.startsWith('w') && !mode.includes('+');
    this.flags =
      Flag.Open | (isSeekable ? Flag.Seekable : 0) | (isSequential ? Flag.Sequential | Flag.FollowsOffset : 0);
    if (this.home) this.flags |= Flag.Parkable;
    this.position = mode.startsWith('a') && !mode.includes('+') ? stats.size : 0;
    this.fd = fd;
    this.invalidate();
  }

  close(): void {
    this.noticeClosingByC();
    this.isClosing = true;
    try {
      this.flush();
    } finally {
      this.isClosing = false;
      this.release();
    }
  }

  /** The same stream each time, until the file is closed. */
  lendStream(): stdio.CStream {
    if (this.stream) return this.stream;
    const { CStream } = require('../../../native/stdio') as typeof stdio;
    this.flush();
    const stream = (this.stream = CStream.over(this.acquire(), this.mode[0] + (this.mode.includes('+') ? '+' : '')));
    this.flags &= ~Flag.Parkable;
    if (!this.has(Flag.Seekable)) stream.unread(this.ahead);
    else if (!this.has(Flag.FollowsOffset)) stream.seek(this.position);
    this.invalidate();
    return stream;
  }

  /** C may have called `fclose`, and then the file is closed. */
  noticeClosingByC(): void {
    if (this.stream === undefined || this.stream.isStillOver(this.fd)) return;
    this.stream = undefined;
    this.release();
  }

  tell(): number {
    return this.stream && this.has(Flag.Seekable) ? this.stream.tell() : this.position;
  }

  /** Does nothing if it could not be found again. */
  park(): void {
    const { home, fd } = this;
    if (home === undefined || fd === NO_DESCRIPTOR || !this.has(Flag.Parkable)) return;
    this.flush();
    if (fs.fstatSync(fd).birthtimeMs !== home[3]) this.flags |= Flag.Undated;
    let isThere = false as boolean;
    succeeds(() => (isThere = this.isAtHome(fs.statSync(pathOf(home)))));
    if (!isThere) return;
    this.flags &= ~Flag.FollowsOffset;
    this.giveUpDescriptor();
  }

  /** The descriptor of an open file. */
  acquire(): number {
    const { home } = this;
    if (this.fd !== NO_DESCRIPTOR) return this.fd;
    if (home === undefined || !this.has(Flag.Open)) throw systemFault('EBADF', 'file not open');
    const fd = fs.openSync(pathOf(home), this.access);
    if (this.isAtHome(fs.fstatSync(fd))) return (this.fd = fd);
    fs.closeSync(fd);
    const when = CONVENTIONS.pinsOpenFiles ? 'it was open' : 'more files were open than the system allows';
    throw new Fault('Exception', `${this.path} was renamed or replaced while ${when}`, 'close those not in use');
  }

  flush(): void {
    if (!this.pending.isEmpty) system(() => this.pending.flush());
    // Some C libraries lose their place when a stream that is reading is flushed.
    this.prepareStream();
    if (this.stream && this.isWritable) system(() => this.stream?.flush());
  }

  seek(offset: number, whence: number): void {
    if (!this.has(Flag.Open)) throw systemFault('EBADF', 'file not open');
    if (!this.has(Flag.Seekable)) throw systemFault('ESPIPE');
    this.flush();
    const position = offset + [0, this.tell(), this.size()][whence];
    if (!(position >= 0 && position <= Number.MAX_SAFE_INTEGER)) throw systemFault('EINVAL');
    this.flags &= ~(Flag.Sequential | Flag.FollowsOffset);
    this.stream?.seek(position);
    [this.position, this.ahead] = [position, NOTHING];
  }

  /** For when its contents may have changed. */
  invalidate(): void {
    this.ahead = NOTHING;
    this.version = (this.version + 1) | 0;
  }

  /** `sparingly` takes no more from a pipe than is wanted, since another thread may want the rest. */
  read(count: number, sparingly: boolean): Uint8Array {
    const parts: Uint8Array[] = [];
    let total = 0;
    this.flush();
    for (let isAtEnd = false; total < count && !isAtEnd;) {
      if (this.ahead.length === 0) isAtEnd = this.readAhead(count - total, sparingly);
      if (this.ahead.length === 0) break;
      const part = this.take(count - total);
      parts.push(part);
      checkLength('bytes object', (total += part.length));
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  unread(sparingly: boolean): Unread {
    this.flush();
    return { look: (count) => this.look(count, sparingly), skip: (count) => void this.take(count) };
  }

  write(data: string | Uint8Array): void {
    this.acquire();
    this.ahead = NOTHING;
    this.pending.write(data);
  }

  private look(count: number, sparingly: boolean): Uint8Array {
    while (this.ahead.length < count) {
      const known = this.ahead;
      this.readAhead(1, sparingly, known.length);
      const more = this.ahead;
      if (known.length > 0) this.ahead = new Uint8Array(Buffer.concat([known, more]));
      if (more.length === 0) break;
    }
    return this.ahead;
  }

  private take(count: number): Uint8Array {
    const part = this.ahead.subarray(0, count);
    this.ahead = this.ahead.subarray(part.length);
    this.position += part.length;
    return part;
  }

  private get isWritable(): boolean {
    return !this.mode.startsWith('r') || this.mode.includes('+');
  }

  private get access(): number {
    const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND } = fs.constants;
    const access = this.mode.includes('+') ? O_RDWR : this.mode.startsWith('r') ? O_RDONLY : O_WRONLY;
    return this.mode.startsWith('a') ? access | O_APPEND : access;
  }

  private isAtHome({ dev, ino, birthtimeMs }: fs.Stats): boolean {
    const { home } = this;
    // Some versions of Node give no drive for a path on Windows.
    return (dev === home?.[1] || dev === 0) && ino === home?.[2] && (birthtimeMs === home[3] || this.has(Flag.Undated));
  }

  private release(): void {
    const { stream } = this;
    [this.flags, this.stream] = [0, undefined];
    try {
      if (stream) system(() => stream.close());
    } finally {
      this.giveUpDescriptor();
    }
  }

  private giveUpDescriptor(): void {
    const { fd } = this;
    this.fd = NO_DESCRIPTOR;
    this.invalidate();
    if (fd !== NO_DESCRIPTOR) system(() => fs.closeSync(fd));
  }

  private size(): number {
    return system(() => fs.fstatSync(this.acquire()).size);
  }

  /** True if it has read all that the file's size promised, and so there is no need to ask for more. */
  private readAhead(wanted: number, sparingly: boolean, skipped = 0): boolean {
    if (this.stream) {
      this.readStream(this.stream, wanted);
      return false;
    }
    const isSeekable = this.has(Flag.Seekable);
    const left = wanted > READ_AHEAD && isSeekable ? Math.min(wanted, this.size() - this.position) : 0;
    checkLength('bytes object', left);
    const usual = sparingly && !isSeekable ? Math.min(wanted, READ_AHEAD) : READ_AHEAD;
    // Slicing a Buffer costs several times what slicing a plain array does.
    const buffer = new Uint8Array(Buffer.allocUnsafeSlow(left > 0 ? left : usual).buffer);
    const position = isSeekable ? this.position + skipped : null;
    this.ahead = buffer.subarray(
      0,
      retrying(() => fs.readSync(this.acquire(), buffer, 0, buffer.length, position)),
    );
    return left > 0 && this.ahead.length === left;
  }

  /** Takes no more than is wanted, since C may want the rest. */
  private readStream(stream: stdio.CStream, wanted: number): void {
    const buffer = new Uint8Array(Math.min(wanted, READ_AHEAD));
    this.prepareStream();
    this.ahead = buffer.subarray(
      0,
      retrying(() => stream.read(buffer)),
    );
  }

  private prepareStream(): void {
    if (this.has(Flag.Seekable) && this.mode.includes('+')) this.stream?.prepareToTurn();
  }

  private emit(bytes: Uint8Array): number {
    this.prepareStream();
    if (this.stream) return this.stream.write(bytes);
    const [appends, isSeekable] = [this.mode.startsWith('a'), this.has(Flag.Seekable)];
    // Others may have written meanwhile. The system finds the end for an append, and only `tell` needs to know it.
    const followsOthers = appends ? !this.isClosing : this.has(Flag.Inherited) && this.has(Flag.Sequential);
    if (isSeekable && followsOthers) this.position = this.size();
    const position = isSeekable && !appends && !this.has(Flag.FollowsOffset) ? this.position : undefined;
    this.invalidate();
    const written = fs.writevSync(this.acquire(), [bytes], position);
    this.position += written;
    return written;
  }
}
