// For each format, the checks that come before decoding: its size, and its length where libgd would not mind.

import { countStep } from '../../../vm/limits';
import type { ImageFile, Inspector } from './header';
import { CHUNK_FRAME_BYTES, PNG_SIGNATURE } from './png';

/** Of the optional chunks, whose names start in lower case, libgd uses only these. */
const USEFUL_CHUNK = /^([A-Z]|tRNS|pHYs)/;

/** Leaves out the other chunks. libpng would unpack their text and profiles, to any size, and warn about them. */
export const inspectPng: Inspector = (file) => {
  if (file.tag(PNG_SIGNATURE.length + 4) !== 'IHDR') throw file.damaged();
  file.checkSize(file.unsigned(16, 4), file.unsigned(20, 4));
  const kept = Buffer.allocUnsafe(file.data.length);
  let length = file.data.copy(kept, 0, 0, PNG_SIGNATURE.length);
  for (let at = length, name = ''; name !== 'IEND';) {
    countStep();
    const end = at + CHUNK_FRAME_BYTES + file.unsigned(at, 4);
    file.need(end);
    name = file.tag(at + 4);
    if (USEFUL_CHUNK.test(name)) length += file.data.copy(kept, length, at, end);
    at = end;
  }
  return { data: kept.subarray(0, length) };
};

const MARKER = { PREFIX: 0xff, SCAN: 0xda, END: 0xd9 };
/** Each scan is a pass over the whole image, and may take only a few bytes. Real files have about ten. */
const MAX_SCANS = 100;

const startsFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
/** Not padding, an escaped byte or a restart. */
const hasLength = (marker: number): boolean =>
  marker > 1 && marker !== MARKER.PREFIX && (marker < 0xd0 || marker > 0xd9);

export const inspectJpeg: Inspector = (file) => {
  for (let at = 2, scans = 0; ;) {
    countStep();
    const prefix = file.data.indexOf(MARKER.PREFIX, at);
    at = prefix < 0 ? file.data.length : prefix + 1;
    const marker = file.byte(at);
    if (marker === MARKER.END) return;
    if (startsFrame(marker)) file.checkSize(file.unsigned(at + 6, 2), file.unsigned(at + 4, 2));
    if (marker === MARKER.SCAN && ++scans > MAX_SCANS) throw file.fault(`has more than ${MAX_SCANS} scans`);
    if (hasLength(marker)) at += 1 + file.unsigned(at + 1, 2);
  }
};

const GIF_BLOCK = { EXTENSION: 0x21, FRAME: 0x2c, END: 0x3b };

const gifPaletteBytes = (flags: number): number => (flags < 0x80 ? 0 : 3 * (2 << (flags & 7)));

function skipGifData(file: ImageFile, start: number): number {
  let at = start;
  for (let size; (size = file.byte(at++)) > 0;) at += size;
  return at;
}

/** libgd reads only the first frame, and only if that is within the screen. */
export const inspectGif: Inspector = (file) => {
  file.isLittleEndian = true;
  file.checkSize(file.unsigned(6, 2), file.unsigned(8, 2));
  let at = 13 + gifPaletteBytes(file.byte(10));
  for (let block; (block = file.byte(at++)) !== GIF_BLOCK.FRAME;) {
    countStep();
    if (block === GIF_BLOCK.END) throw file.damaged();
    if (block === GIF_BLOCK.EXTENSION) at = skipGifData(file, at + 1);
  }
  skipGifData(file, at + 10 + gifPaletteBytes(file.byte(at + 8)));
};

const OS2_HEADER_BYTES = 12;

/** A negative height means that the top row comes first. */
export const inspectBmp: Inspector = (file) => {
  file.isLittleEndian = true;
  if (file.unsigned(14, 4) === OS2_HEADER_BYTES) file.checkSize(file.unsigned(18, 2), file.unsigned(20, 2));
  else file.checkSize(file.unsigned(18, 4), Math.abs(file.unsigned(22, 4) | 0));
};

export const inspectWbmp: Inspector = (file) => {
  let at = 0;
  /** Seven bits to a byte. The eighth says that more follow. */
  const nextNumber = (): number => {
    for (let value = 0; ;) {
      const byte = file.byte(at++);
      value = value * 0x80 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
  };
  if (file.byte(at++) !== 0) throw file.damaged();
  const [, width, height] = [nextNumber(), nextNumber(), nextNumber()];
  file.checkSize(width, height);
  file.need(at + Math.ceil(width / 8) * height);
};

const TGA = { HEADER_BYTES: 18, PLAIN: 2, IN_RUNS: 10 };

/** Unpacks the runs, since libgd gives up on those that take more room than the plain pixels would. */
export const inspectTga: Inspector = (file) => {
  file.isLittleEndian = true;
  const [kind, width, height, pixelBytes] = [
    file.byte(2),
    file.unsigned(12, 2),
    file.unsigned(14, 2),
    file.byte(16) / 8,
  ];
  file.checkSize(width, height);
  if (kind !== TGA.IN_RUNS || (pixelBytes !== 3 && pixelBytes !== 4)) return {};
  const start = TGA.HEADER_BYTES + file.byte(0);
  const data = Buffer.alloc(start + width * height * pixelBytes);
  for (let at = start, filled = file.data.copy(data, 0, 0, start); filled < data.length;) {
    countStep();
    const packet = file.byte(at++);
    const size = ((packet & 0x7f) + 1) * pixelBytes;
    const end = at + (packet < 0x80 ? size : pixelBytes);
    file.need(end);
    data.fill(file.data.subarray(at, end), filled, Math.min((filled += size), data.length));
    at = end;
  }
  data[2] = TGA.PLAIN;
  return { data };
};

const FOURTEEN_BITS = 0x3fff;

export const inspectWebp: Inspector = (file) => {
  file.isLittleEndian = true;
  const kind = file.tag(12);
  if (kind === 'VP8X') file.checkSize(file.unsigned(24, 3) + 1, file.unsigned(27, 3) + 1);
  else if (kind === 'VP8 ') file.checkSize(file.unsigned(26, 2) & FOURTEEN_BITS, file.unsigned(28, 2) & FOURTEEN_BITS);
  else if (kind === 'VP8L') {
    const sides = file.unsigned(21, 4);
    file.checkSize((sides & FOURTEEN_BITS) + 1, ((sides >> 14) & FOURTEEN_BITS) + 1);
  } else throw file.damaged();
};
