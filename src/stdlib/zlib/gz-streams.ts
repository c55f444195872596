// A gzip file being read or written, with the behaviour of zlib's `gz` functions. Memory does not grow with its size.

import fs from 'node:fs';
import zlib from 'node:zlib';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { NativeObject } from '../../vm/values/native-object';
import type { Service, Vm } from '../../vm/vm';
import { DiskFile } from '../core/file/disk-file';
import { crc32 } from '../hash/checksums';
import { retrying } from '../../system/streams/descriptors';
import { system, systemFault } from '../../system/errors';
import { Decompressor, startsGzip } from './decompressor';
import type { Tuning } from './settings';

const BUFFER_SIZE = 1 << 18;
const WINDOW_SIZE = 1 << 15;
const NOTHING: Uint8Array = new Uint8Array(0);
/** Deflated, with no name and no time, on Unix. */
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);

export abstract class GzStream extends NativeObject {
  readonly typeName = 'pointer';
  /** In the uncompressed data. */
  position = 0;

  constructor(
    protected readonly vm: Vm,
    readonly file: DiskFile,
  ) {
    super();
  }

  describe(): string {
    return `<gzip file at ${this.file.path}>`;
  }

  /** Whether the data passes through unchanged. */
  abstract readonly isDirect: boolean;
  /** In the file. */
  abstract get offset(): number;
  /** False if it cannot go there. */
  abstract seek(position: number): boolean;
  /** False if the data that was read ended too soon. */
  abstract close(): boolean;
}

export class GzReader extends GzStream {
  readonly isDirect: boolean;
  /** Set once a read has come up short. */
  isAtEnd = false;
  /** The bytes of the file from `heldFrom` on. */
  private held = NOTHING;
  private heldFrom = 0;
  private decompressor = this.restart();
  /** The uncompressed bytes that end at `produced`. */
  private piece = NOTHING;
  private produced = 0;

  constructor(vm: Vm, file: DiskFile) {
    super(vm, file);
    this.isDirect = !startsGzip(this.bytesAt(0, 2));
  }

  get offset(): number {
    return this.isDirect ? this.position : this.decompressor.offset;
  }

  read(count: number): Bytes {
    const data = Bytes.zeros(0);
    while (data.length < count && !this.isAtEnd) {
      const part = this.ahead(this.position + data.length);
      if (part === undefined) this.isAtEnd = true;
      else data.append(part.subarray(0, count - data.length));
    }
    this.position += data.length;
    return data;
  }

  seek(position: number): boolean {
    [this.position, this.isAtEnd] = [position, false];
    return true;
  }

  close(): boolean {
    this.decompressor.close();
    this.file.close();
    return !this.decompressor.isCutShort;
  }

  private restart(): Decompressor {
    return new Decompressor((offset, least) => this.bytesAt(offset, least), 'gzip');
  }

  /** Some of the uncompressed data from the position on. Going back means starting again. */
  private ahead(position: number): Uint8Array | undefined {
    this.vm.host.poll?.();
    if (this.isDirect) {
      const data = this.bytesAt(position, 1);
      return data.length > 0 ? data : undefined;
    }
    if (position < this.produced - this.piece.length) {
      this.decompressor.close();
      [this.decompressor, this.piece, this.produced] = [this.restart(), NOTHING, 0];
    }
    if (position < this.produced) return this.piece.subarray(position - this.produced);
    this.piece = NOTHING;
    const piece = this.decompressor.next();
    if (piece === undefined) return undefined;
    [this.piece, this.produced] = [piece, this.produced + piece.length];
    return NOTHING;
  }

  private bytesAt(offset: number, least: number): Uint8Array {
    const { file } = this;
    const isHeld = offset >= this.heldFrom && offset <= this.heldFrom + this.held.length;
    if (!isHeld && !file.isSeekable) throw systemFault('ESPIPE');
    [this.held, this.heldFrom] = [isHeld ? this.held.subarray(offset - this.heldFrom) : NOTHING, offset];
    while (this.held.length < least) {
      const [buffer, kept] = [Buffer.allocUnsafe(this.held.length + BUFFER_SIZE), this.held.length];
      buffer.set(this.held);
      const from = file.isSeekable ? offset + kept : null;
      const count = system(() => retrying(() => fs.readSync(file.descriptor, buffer, kept, BUFFER_SIZE, from)));
      if (count === 0) break;
      this.held = buffer.subarray(0, kept + count);
    }
    return this.held;
  }
}

/** A file that the program forgets to close is still completed. */
class OpenWriters implements Service {
  readonly writers = new Set<GzWriter>();

  close(): void {
    for (const writer of this.writers) writer.close();
  }
}

export class GzWriter extends GzStream {
  private readonly pending = Bytes.zeros(0);
  /** The end of what has been compressed, which the next run may refer to. */
  private window = NOTHING;
  private crc = 0;

  constructor(
    vm: Vm,
    file: DiskFile,
    private tuning: Tuning,
    readonly isDirect: boolean,
  ) {
    super(vm, file);
    if (!isDirect) this.emit(GZIP_HEADER);
    vm.service(OpenWriters).writers.add(this);
  }

  get offset(): number {
    return this.file.tell();
  }

  write(data: Uint8Array): void {
    for (let at = 0; at < data.length; at += BUFFER_SIZE) {
      const part = data.subarray(at, at + BUFFER_SIZE);
      this.pending.append(part);
      this.position += part.length;
      if (this.pending.length >= BUFFER_SIZE) this.drain(zlib.constants.Z_SYNC_FLUSH);
      this.vm.host.poll?.();
    }
  }

  retune(tuning: Tuning): void {
    if (this.pending.length > 0) this.drain(zlib.constants.Z_SYNC_FLUSH);
    this.tuning = tuning;
  }

  seek(position: number): boolean {
    while (this.position < position) this.write(new Uint8Array(Math.min(BUFFER_SIZE, position - this.position)));
    return this.position === position;
  }

  close(): boolean {
    this.vm.service(OpenWriters).writers.delete(this);
    try {
      this.drain(zlib.constants.Z_FINISH);
      const trailer = Buffer.alloc(8);
      trailer.writeUInt32LE(this.crc, 0);
      trailer.writeUInt32LE(this.position >>> 0, 4);
      if (!this.isDirect) this.emit(trailer);
    } finally {
      this.file.close();
    }
    return true;
  }

  /** A run that is flushed ends on a byte, so runs that are compressed one by one join up to one stream. */
  private drain(finishFlush: number): void {
    const run = this.pending.view;
    const options = { ...this.tuning, finishFlush, dictionary: this.window };
    this.emit(this.isDirect ? run : zlib.deflateRawSync(run, options));
    [this.crc, this.window] = [crc32(run, this.crc), run.slice(-WINDOW_SIZE)];
    this.pending.resize(0);
  }

  private emit(data: Uint8Array): void {
    if (data.length > 0) this.file.write(data, false);
  }
}

/** In the order of zlib's numbers for them, from 1. */
const STRATEGY_LETTERS = 'fhRF';

export function openGz(vm: Vm, path: string, mode: string): GzStream {
  const access = /[rwa]/.exec(mode)?.[0];
  if (access === undefined || mode.includes('+') || (access === 'r' && mode.includes('T')))
    throw new Fault('ValueError', `invalid gzip mode '${mode}': it must have r, w or a, no +, and T only to write`);
  const file = new DiskFile(vm, path, access + (mode.includes('x') ? 'xb' : 'b'));
  system(() => file.open());
  if (access === 'r') return new GzReader(vm, file);
  const level = Number(/\d/.exec(mode)?.[0] ?? zlib.constants.Z_DEFAULT_COMPRESSION);
  const strategy = STRATEGY_LETTERS.indexOf(/[fhRF]/.exec(mode)?.[0] ?? '?') + 1;
  return new GzWriter(vm, file, { level, strategy }, mode.includes('T'));
}
