// Writes the usual kind of PNG, in true colour and not interlaced, in half the time that libgd takes.

import type nodeZlib from 'node:zlib';
import { NO_COLOR, type Raster } from '../../../native/gd/raster';
import { countPass } from '../../../vm/limits';
import { RowFilter } from './png-filters';

export const PNG_SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** The length, the name and the checksum. */
export const CHUNK_FRAME_BYTES = 12;

const [RGB, RGB_WITH_ALPHA] = [2, 6];
const BITS_PER_CHANNEL = 8;
const [METRES, METRES_PER_INCH] = [1, 0.0254];
const MAX_INTEGER = 2 ** 31 - 1;

const zlib = (): typeof nodeZlib => require('node:zlib') as typeof nodeZlib;

function chunk(name: string, data: ArrayLike<number>): Buffer {
  const framed = Buffer.allocUnsafe(CHUNK_FRAME_BYTES + data.length);
  framed.writeUInt32BE(data.length);
  framed.write(name, 4, 'latin1');
  framed.set(data, 8);
  framed.writeUInt32BE(zlib().crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

const bytesOf = (word: number): number[] => [word >>> 24, (word >> 16) & 0xff, (word >> 8) & 0xff, word & 0xff];

const perMetre = (perInch: number): number[] =>
  bytesOf(Math.min(Math.round((perInch >>> 0) / METRES_PER_INCH), MAX_INTEGER));

function scanlines(raster: Raster, hasAlpha: boolean): Uint8Array {
  const { width, height } = raster;
  const pixelBytes = hasAlpha ? 4 : 3;
  const lineBytes = 1 + width * pixelBytes;
  const lines = new Uint8Array(lineBytes * height + 1);
  const filter = new RowFilter(width, pixelBytes, new DataView(lines.buffer));
  for (let y = 0; y < height; y++) {
    countPass(width);
    filter.write(raster.row(y), y * lineBytes);
  }
  return lines.subarray(0, -1);
}

/** Setting up Node's zlib takes longer than libgd needs for a smaller image. */
const FEWEST_PIXELS = 10_000;

export function suitsOwnPng(raster: Raster): boolean {
  return raster.isTrueColor && raster.get('interlace') === 0 && raster.width * raster.height >= FEWEST_PIXELS;
}

/** `level` is zlib's: up to 9, or -1 for the usual one. */
export function encodeOwnPng(raster: Raster, level: number): Uint8Array {
  const hasAlpha = raster.get('savesAlpha') !== 0;
  const clearColor = hasAlpha ? NO_COLOR : raster.get('transparent');
  const [, red, green, blue] = bytesOf(clearColor);
  const size = [...bytesOf(raster.width), ...bytesOf(raster.height)];
  return Buffer.concat([
    PNG_SIGNATURE,
    chunk('IHDR', [...size, BITS_PER_CHANNEL, hasAlpha ? RGB_WITH_ALPHA : RGB, 0, 0, 0]),
    ...(clearColor === NO_COLOR ? [] : [chunk('tRNS', [0, red, 0, green, 0, blue])]),
    chunk('pHYs', [...perMetre(raster.get('xResolution')), ...perMetre(raster.get('yResolution')), METRES]),
    chunk('IDAT', zlib().deflateSync(scanlines(raster, hasAlpha), { level, strategy: zlib().constants.Z_FILTERED })),
    chunk('IEND', []),
  ]);
}
