import zlib from 'node:zlib';
import { number } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { checkLength } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import type { Vm } from '../../vm/vm';
import { adler32, crc32 } from '../hash/checksums';
import { binary, viewOf } from '../../system/binary';
import { decompress, MAX_WBITS, startsGzip, type Format } from './decompressor';
import { GZ, GZ_PARAMS, WRITTEN } from './gz';
import { checkSetting, invalidWbits, splitWbits, tuningOf } from './settings';

export const zlibModule = new ModuleSpec('zlib', {
  doc:
    'Compression in the deflate, zlib and gzip formats. A string is taken as its UTF-8. ' +
    'Data that is damaged or cut short raises a `ValueError` with the offset at which that showed.',
  needs: [],
  admitsText: true,
});

const DEFAULT_COMPRESSION = -1;
const DEFAULT_STRATEGY = 0;
const DEFAULT_MEMORY_LEVEL = 8;

zlibModule.constant('version', {
  doc: 'The version of zlib that Node has.',
  example: ['typeof(zlib.version)', 'string'],
  value: process.versions.zlib,
});

for (const [name, value, doc] of [
  ['NO_COMPRESSION', 0, 'The level that only stores.'],
  ['BEST_SPEED', 1, 'The fastest level.'],
  ['BEST_COMPRESSION', 9, 'The level that compresses most.'],
  ['DEFAULT_COMPRESSION', DEFAULT_COMPRESSION, 'The same as level 6.'],
  ['DEFAULT_STRATEGY', DEFAULT_STRATEGY, 'The strategy for ordinary data.'],
  ['FILTERED', 1, 'The strategy for small, scattered values.'],
  ['HUFFMAN_ONLY', 2, 'The strategy that looks for no repeats.'],
  ['RLE', 3, 'The strategy that looks only for runs of one byte.'],
  ['FIXED', 4, 'The strategy that uses only the fixed Huffman codes.'],
  ['DEFAULT_MEMORY_LEVEL', DEFAULT_MEMORY_LEVEL, 'On a scale from 1 to 9.'],
  ['MAX_WBITS', MAX_WBITS, 'For the largest window, of 32 KB.'],
  ['SEEK_SET', 0, 'Makes `GZ.seek` count from the start.'],
  ['SEEK_CUR', 1, 'Makes `GZ.seek` count from the current position.'],
  ['SEEK_END', 2, 'Stands for the end, from which `GZ.seek` cannot count.'],
] as const) {
  zlibModule.constant(name, { doc, value, example: [`zlib.${name}`, `${value}`] });
}

for (const [name, title, checksum, start, sample] of [
  ['adler32', 'Adler-32', adler32, 1, '38600999'],
  ['crc32', 'CRC-32', crc32, 0, '891568578'],
] as const) {
  zlibModule.define(name, {
    doc: `The ${title} checksum. \`initial\` is the checksum of the data that came before.`,
    params: [binary('data'), number('initial').default(start)],
    example: [`zlib.${name}('c', zlib.${name}('ab'))`, sample],
    run: (data, initial) => checksum(viewOf(data), initial),
  });
}

const COMPRESSORS = { deflate: 'deflateRawSync', zlib: 'deflateSync', gzip: 'gzipSync' } as const;

function compress(data: string | Bytes, format: Format, options?: zlib.ZlibOptions): Bytes {
  const compressed = zlib[COMPRESSORS[format]](viewOf(data), options);
  checkLength('bytes object', compressed.length);
  return Bytes.copyOf(compressed);
}

function expand(vm: Vm, data: Uint8Array, format: Format, windowBits?: number): Bytes {
  return decompress(data, format, { windowBits, poll: () => vm.host.poll?.() });
}

function isWindow(windowBits: number, least: number): boolean {
  return Number.isInteger(windowBits) && windowBits >= least && windowBits <= MAX_WBITS;
}

zlibModule.define('compress', {
  doc:
    'Compresses at a `level` from 0 to 9. The window has 2 ** `wbits` bytes, and `wbits` also picks the format: ' +
    '8 to 15 for zlib, -9 to -15 for raw deflate, and 16 more than 9 to 15 for gzip.',
  params: [
    binary('data'),
    number('level').default(DEFAULT_COMPRESSION),
    number('strategy').default(DEFAULT_STRATEGY),
    number('wbits').default(MAX_WBITS),
    number('memory_level').default(DEFAULT_MEMORY_LEVEL),
  ],
  example: ["zlib.compress('a' * 1000).length() < 30", 'true'],
  run: (data, level, strategy, wbits, memoryLevel) => {
    const [format, windowBits] = splitWbits(wbits);
    if (format === undefined || !isWindow(windowBits, format === 'zlib' ? 8 : 9))
      throw invalidWbits(wbits, 'in 8..15, -15..-9 or 25..31');
    const memLevel = checkSetting('memory_level', memoryLevel, 1, 9);
    return compress(data, format, { ...tuningOf(level, strategy), windowBits, memLevel });
  },
});

zlibModule.define('uncompress', {
  doc:
    'Undoes `compress`, given the same `wbits` or one for a larger window. ' +
    "0 takes the window from a zlib header, and 32 more accepts both zlib's format and gzip's.",
  params: [binary('data'), number('wbits').default(MAX_WBITS)],
  example: ["zlib.uncompress(zlib.compress('hello')).to_string()", 'hello'],
  run: (data, wbits, vm) => {
    const [format, windowBits] = splitWbits(wbits);
    if (wbits >= 48 || !(windowBits === 0 || isWindow(windowBits, 8)))
      throw invalidWbits(wbits, 'in -15..-8, or 0 or 8..15 with 0, 16 or 32 added');
    const view = viewOf(data);
    return expand(vm, view, format ?? (startsGzip(view) ? 'gzip' : 'zlib'), windowBits || MAX_WBITS);
  },
});

for (const [format, title] of [
  ['deflate', 'raw deflate data, with no header and no checksum'],
  ['gzip', 'the gzip format'],
] as const) {
  const example = [`zlib.un${format}(zlib.${format}('hello')).to_string()`, 'hello'] as const;
  zlibModule.define(format, {
    doc: `Compresses to ${title}.`,
    params: [binary('data')],
    example,
    run: (data) => compress(data, format),
  });
  zlibModule.define(`un${format}`, {
    doc: `Undoes \`${format}\`.`,
    params: [binary('data')],
    example,
    run: (data, vm) => expand(vm, viewOf(data), format),
  });
}

zlibModule.include('GZ', GZ);

zlibModule.define('gzopen', {
  doc: 'Makes a `GZ`.',
  params: GZ_PARAMS,
  needs: 'files',
  example: [`${WRITTEN}zlib.gzopen('a.gz').read(4).to_string()`, 'hell'],
  run: (path, mode, vm) => vm.construct(GZ, path, mode),
});
