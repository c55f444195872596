// The memory behind a PagedValue: a stretch of an anonymous file, which is sparse, so it grows with the value.
//
// It has a header and two halves. A writer fills the half that is not current, and then makes it current in one small
// write. So a writer that is killed leaves the old value whole. A lock in the header keeps out everyone else.

import fs from 'node:fs';
import type { Pointer } from '../../native/koffi';
import { createAnonymousFile, initLock, mapFile, MUTEX_BYTES, tryLock, unlock, unmap } from '../../native/memory';
import { Fault } from '../../vm/errors';
import { checkLength } from '../../vm/limits';
import { NativeObject, Passport } from '../../vm/values/native-object';
import type { Service, Vm } from '../../vm/vm';
import { succeeds, system } from '../../system/errors';
import { pause } from '../../system/pause';
import type { Packed } from './packing';

/** A multiple of every platform's page size. */
const HEADER_BYTES = 2 ** 16;
const HALF_BYTES = 2 ** 31;
const PAGE_BYTES = HEADER_BYTES + 2 * HALF_BYTES;
const SPINS = 100;

/** The words that follow the lock. */
enum Word {
  Locked,
  Half,
  DataSize,
  LayoutSize,
  Count,
}

interface Location {
  readonly fd: number;
  readonly offset: number;
  /** Where this process has the header mapped. */
  readonly header: Pointer;
}

/** One VM's file, and its mappings. */
class PageFile implements Service {
  private fd: number | undefined = undefined;
  private pages = 0;
  private readonly mappings = new Map<Pointer, number>();

  constructor(private readonly vm: Vm) {}

  allocate(): Location | undefined {
    const offset = this.pages * PAGE_BYTES;
    const isThere = succeeds(() =>
      fs.writeSync((this.fd ??= createAnonymousFile()), new Uint8Array(1), 0, 1, offset + PAGE_BYTES - 1),
    );
    const header = isThere && this.fd !== undefined ? this.map(this.fd, offset, HEADER_BYTES) : undefined;
    if (header === undefined || this.fd === undefined) return undefined;
    this.pages++;
    initLock(header);
    return { fd: this.fd, offset, header };
  }

  map(fd: number, offset: number, size: number, executable = false): Pointer | undefined {
    const address = mapFile(fd, offset, size, executable);
    if (address !== undefined) this.mappings.set(address, size);
    return address;
  }

  /** A thread may outlast the closing of its VM by a moment, and still be using them. */
  close(): void {
    if (this.vm.host.permissions.has('threads')) return;
    for (const [address, size] of this.mappings) unmap(address, size);
    if (this.fd !== undefined) fs.closeSync(this.fd);
  }
}

const passport: Passport = Passport.issue<Page>('process', 'page', {
  save: ({ location: { fd, offset, header }, isExecutable, isPrivate }) => [
    isExecutable,
    isPrivate,
    fd,
    offset,
    String(header),
  ],
  descriptor: ({ isPrivate, location }) => (isPrivate ? undefined : location.fd),
  leavesProcess: (page) => {
    const { location, isExecutable, isPrivate } = page;
    if (!isPrivate) return [isExecutable, false, location.fd, location.offset, null];
    const { data, layout } = page.read();
    return [
      isExecutable,
      true,
      null,
      page.isLocked,
      ...[data, layout].map((bytes) => Buffer.from(bytes).toString('latin1')),
    ];
  },
  revive([isExecutable, isPrivate, fd, ...rest], vm) {
    const file = vm.service(PageFile);
    const options = [isExecutable === true, isPrivate === true] as const;
    if (typeof fd === 'number') {
      const [offset, header] = [Number(rest[0]), rest[1]];
      const address = header === null ? file.map(fd, offset, HEADER_BYTES) : BigInt(header);
      return new Page(vm, present(address === undefined ? undefined : { fd, offset, header: address }), ...options);
    }
    const copy = new Page(vm, present(file.allocate()), ...options);
    const [data, layout] = rest.slice(1).map((text) => Buffer.from(String(text), 'latin1'));
    copy.write({ data, layout });
    copy.isLocked = rest[0] === true;
    return copy;
  },
});

function present(location: Location | undefined): Location {
  if (location === undefined) throw new Fault('Exception', 'the child process could not map a PagedValue');
  return location;
}

export class Page extends NativeObject {
  readonly typeName = 'pointer';
  override readonly passport = passport;
  /** For each half, the last mapping that `address` made. */
  private readonly views: ({ readonly address: Pointer; readonly size: number } | undefined)[] = [];

  constructor(
    private readonly vm: Vm,
    readonly location: Location,
    readonly isExecutable: boolean,
    readonly isPrivate: boolean,
  ) {
    super();
  }

  /** `undefined` if the system will not map it. */
  static create(vm: Vm, isExecutable: boolean, isPrivate: boolean): Page | undefined {
    const location = vm.service(PageFile).allocate();
    const page = location && new Page(vm, location, isExecutable, isPrivate);
    return isExecutable && page?.address === undefined ? undefined : page;
  }

  describe(): string {
    return '<void *>';
  }

  get isLocked(): boolean {
    return this.exclusively((words) => words[Word.Locked] === 1);
  }

  set isLocked(isLocked: boolean) {
    this.exclusively((words) => this.commit(words.fill(Number(isLocked), Word.Locked, Word.Locked + 1)));
  }

  read(): Packed {
    return this.exclusively((words) => {
      const bytes = Buffer.allocUnsafe(words[Word.DataSize] + words[Word.LayoutSize]);
      this.transfer(fs.readSync, bytes, this.startOf(words[Word.Half]));
      return { data: bytes.subarray(0, words[Word.DataSize]), layout: bytes.subarray(words[Word.DataSize]) };
    });
  }

  /** False if it is locked. `unlocking` writes even then, and leaves it unlocked. */
  write({ data, layout }: Packed, { unlocking = false } = {}): boolean {
    checkLength('bytes object', data.length + layout.length);
    return this.exclusively((words) => {
      if (words[Word.Locked] === 1 && !unlocking) return false;
      const half = 1 - words[Word.Half];
      this.transfer(fs.writeSync, data, this.startOf(half));
      this.transfer(fs.writeSync, layout, this.startOf(half) + data.length);
      this.commit(Int32Array.of(0, half, data.length, layout.length));
      return true;
    });
  }

  /** Of the current value's bytes. */
  get address(): Pointer | undefined {
    const [, half, dataSize] = this.exclusively((words) => words);
    const known = this.views[half];
    if (known !== undefined && known.size >= dataSize) return known.address;
    const size = Math.min(HALF_BYTES, Math.max(HEADER_BYTES, 2 * dataSize));
    const address = this.vm.service(PageFile).map(this.location.fd, this.startOf(half), size, this.isExecutable);
    if (address !== undefined) this.views[half] = { address, size };
    return address;
  }

  private startOf(half: number): number {
    return this.location.offset + HEADER_BYTES + half * HALF_BYTES;
  }

  private commit(words: Int32Array): void {
    this.transfer(fs.writeSync, new Uint8Array(words.buffer), this.location.offset + MUTEX_BYTES);
  }

  private transfer(
    move: (fd: number, bytes: Uint8Array, at: number, size: number, position: number) => number,
    bytes: Uint8Array,
    position: number,
  ): void {
    for (let done = 0, moved = 1; done < bytes.length && moved > 0; done += moved) {
      moved = system(() => move(this.location.fd, bytes, done, bytes.length - done, position + done));
    }
  }

  private exclusively<T>(action: (words: Int32Array) => T): T {
    const { header, offset } = this.location;
    for (let tries = 0; !tryLock(header); tries++) {
      if (tries < SPINS) continue;
      this.vm.host.poll?.();
      pause(0.1);
    }
    try {
      const words = new Int32Array(Word.Count);
      this.transfer(fs.readSync, new Uint8Array(words.buffer), offset + MUTEX_BYTES);
      return action(words);
    } finally {
      unlock(header);
    }
  }
}
