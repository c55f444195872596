// For `node:zlib`.

import { Deflate, type DeflateOptions } from 'pako';
import { inPieces } from './pieces';

const CRC_POLYNOMIAL = 0xedb88320;

const crcOfByte = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
  return crc;
});

/** pako keeps its own to itself. */
export function crc32(data: Uint8Array, initial: number): number {
  let crc = ~initial;
  for (const byte of data) crc = (crc >>> 8) ^ crcOfByte[(crc ^ byte) & 0xff];
  return ~crc >>> 0;
}

const compressing =
  (format: DeflateOptions) =>
  (data: Uint8Array, options: DeflateOptions = {}): Uint8Array => {
    // To pako an option that is undefined is not one that is absent.
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
    const deflater = new Deflate({ ...given, ...format });
    inPieces(data, (piece, isLast) => deflater.push(piece, isLast));
    return deflater.result;
  };

export default {
  constants: {},
  deflateSync: compressing({}),
  deflateRawSync: compressing({ raw: true }),
  gzipSync: compressing({ gzip: true }),
};
