// The headers of the central directory (4.3.12), which is the one place where an entry's sizes can be trusted to be.

import { decodeUtf8, hasStrayBytes } from '../../vm/values/utf8';
import { crc32 } from '../hash/checksums';
import { EXTRA, FLAG, fromDosTime, FULL_32, MODE, SIGNATURE, SIZE, UNIX } from './format';

export interface Entry {
  /** With `/` between its parts. It may be anything, so only extraction.ts should make a path of it. */
  readonly name: string;
  readonly isFolder: boolean;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  /** In seconds since 1970. */
  readonly modified: number;
  /** As Unix has it, or 0 if the archive does not say. */
  readonly mode: number;
  /** Of its local header. */
  readonly offset: number;
}

/** The upper half of the code page that the format began with. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** From 1601, when Windows begins to count, to 1970. */
const NTFS_EPOCH_SECONDS = 11_644_473_600;
const NTFS_TICKS_PER_SECOND = 10_000_000n;
const YEAR_2037 = Date.UTC(2037, 0) / 1000;
const LAST_SECOND_OF_9999 = 253_402_300_799 - 86_400;

type Extras = ReadonlyMap<number, Buffer>;

/** A field that is cut short is ignored, as some programs pad the space. */
function extrasOf(data: Buffer): Extras {
  const extras = new Map<number, Buffer>();
  for (let at = 0; at + 4 <= data.length;) {
    const end = at + 4 + data.readUInt16LE(at + 2);
    if (end <= data.length) extras.set(data.readUInt16LE(at), data.subarray(at + 4, end));
    at = end;
  }
  return extras;
}

/** macOS and Linux write UTF-8 without saying so, and a name in CP437 is hardly ever valid as UTF-8. */
function nameOf(raw: Buffer, flags: number, extras: Extras): string {
  const unicode = extras.get(EXTRA.unicodeName);
  if (unicode !== undefined && unicode.length > 5 && unicode.readUInt32LE(1) === crc32(raw, 0))
    return decodeUtf8(unicode.subarray(5));
  const name = decodeUtf8(raw);
  if (flags & FLAG.utf8 || !hasStrayBytes(name)) return name;
  return Array.from(raw, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : CP437[byte - 0x80])).join('');
}

/** Unlike the time in the header, these hold in any zone, and to the second. */
function exactTimeOf(extras: Extras, roughTime: number): number | undefined {
  const [unix, ntfs] = [extras.get(EXTRA.unixTime), extras.get(EXTRA.ntfs)];
  // With its top bit set, that one is before 1970 or after 2037, and only the header's time tells which.
  if (unix !== undefined && unix.length >= 5 && unix[0] & 1)
    return roughTime < YEAR_2037 ? unix.readInt32LE(1) : unix.readUInt32LE(1);
  if (ntfs === undefined || ntfs.length < 16 || ntfs.readUInt16LE(4) !== 1) return undefined;
  const seconds = Number(ntfs.readBigUInt64LE(8) / NTFS_TICKS_PER_SECOND) - NTFS_EPOCH_SECONDS;
  return seconds >= 0 && seconds <= LAST_SECOND_OF_9999 ? seconds : undefined;
}

/** The size, the packed size and the offset. The Zip64 field has, in that order, those that did not fit (4.5.3). */
function measuresOf(header: Buffer, extras: Extras): number[] {
  const wide = extras.get(EXTRA.zip64);
  let next = 0;
  return [24, 20, 42].map((at) => {
    const narrow = header.readUInt32LE(at);
    if (narrow !== FULL_32 || wide === undefined || next + 8 > wide.length) return narrow;
    return Number(wide.readBigUInt64LE((next += 8) - 8));
  });
}

/** The entry at the start of the data, and the length of its header. `undefined` if no whole header is there. */
export function readEntry(data: Buffer): [entry: Entry, length: number] | undefined {
  if (data.length < SIZE.centralHeader || data.readUInt32LE(0) !== SIGNATURE.centralHeader) return undefined;
  const nameEnd = SIZE.centralHeader + data.readUInt16LE(28);
  const extrasEnd = nameEnd + data.readUInt16LE(30);
  const length = extrasEnd + data.readUInt16LE(32);
  if (length > data.length) return undefined;
  const flags = data.readUInt16LE(8);
  const extras = extrasOf(data.subarray(nameEnd, extrasEnd));
  // Some programs for Windows write its separator, although the format forbids that.
  const name = nameOf(data.subarray(SIZE.centralHeader, nameEnd), flags, extras).replaceAll('\\', '/');
  const [size, packedSize, offset] = measuresOf(data, extras);
  const mode = data[5] === UNIX ? data.readUInt16LE(40) : 0;
  const roughTime = fromDosTime(data.readUInt32LE(12));
  const entry = {
    name,
    isFolder: size === 0 && (name.endsWith('/') || (mode & MODE.type) === MODE.folder),
    isEncrypted: (flags & FLAG.encrypted) !== 0,
    method: data.readUInt16LE(10),
    crc: data.readUInt32LE(16),
    packedSize,
    size,
    modified: exactTimeOf(extras, roughTime) ?? roughTime,
    mode,
    offset,
  };
  return [entry, length];
}
