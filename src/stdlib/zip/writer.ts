// Writes an archive into a file, an entry at a time. An entry's header is written after its data, once the sizes are
// known, so memory stays level and no data descriptor is needed. Each method throws what Node does, or a `Fault`.

import fs from 'node:fs';
import zlib from 'node:zlib';
import type { Bytes } from '../../vm/values/bytes';
import { crc32 } from '../hash/checksums';
import { writeAt } from './disk';
import { DEFLATED, FULL_16, SIZE } from './format';
import { end, end64, Headers, type NewEntry, type Packed } from './records';

/** Without Zip64. */
export const MAX_NARROW_SIZE = 2 ** 31 + 1;

/** All that an unfinished archive needs in order to go on, as plain data. */
export interface Progress {
  offset: number;
  count: number;
  readonly directory: Bytes;
}

export interface WriteOptions {
  readonly method: number;
  readonly usesZip64: boolean;
  readonly poll?: () => void;
}

const PIECE_SIZE = 2 ** 22;
const DEFLATE_WINDOW_SIZE = 2 ** 15;

export class ZipWriter {
  constructor(
    readonly fd: number,
    private readonly progress: Progress,
    private readonly options: WriteOptions,
  ) {}

  /** False if it would need Zip64, and that is not in use. An entry that fails leaves the archive as it was. */
  add(entry: NewEntry): boolean {
    const { progress, options } = this;
    const length = progress.offset + entry.size + progress.directory.length + SIZE.end;
    if (!options.usesZip64 && (length >= MAX_NARROW_SIZE || progress.count >= FULL_16)) return false;
    const headers = new Headers(entry, progress.offset, options.method);
    // What was in the file stays until there is an entry to replace it.
    if (progress.count === 0) fs.ftruncateSync(this.fd);
    const start = progress.offset + headers.localLength;
    const packed = this.pack(entry, headers.method, start);
    writeAt(this.fd, progress.offset, headers.local(packed));
    progress.directory.append(headers.central(packed));
    progress.offset = start + packed.packedSize;
    progress.count++;
    return true;
  }

  finish(): void {
    const { offset, count, directory } = this.progress;
    let position = writeAt(this.fd, offset, directory.view);
    for (const recordOf of this.options.usesZip64 ? [end64, end] : [end])
      position = writeAt(this.fd, position, recordOf(count, directory.length, offset));
    fs.ftruncateSync(this.fd, position);
  }

  /** A piece that is flushed ends on a byte, so pieces that are compressed one by one join up to one stream. */
  private pack(entry: NewEntry, method: number, start: number): Packed {
    let [size, crc, position] = [0, 0, start];
    let dictionary: Uint8Array | undefined;
    for (let isLast = false; !isLast; this.options.poll?.()) {
      const piece = entry.read(size, Math.min(PIECE_SIZE, entry.size - size));
      size += piece.length;
      crc = crc32(piece, crc);
      isLast = size === entry.size || piece.length < PIECE_SIZE;
      const finishFlush = isLast ? zlib.constants.Z_FINISH : zlib.constants.Z_SYNC_FLUSH;
      const output = method === DEFLATED ? zlib.deflateRawSync(piece, { finishFlush, dictionary }) : piece;
      position = writeAt(this.fd, position, output);
      dictionary = piece.subarray(-DEFLATE_WINDOW_SIZE);
    }
    return { crc, size, packedSize: position - start };
  }
}
