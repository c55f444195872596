// Images from files.

import fs from 'node:fs';
import { gd } from '../../native/gd/functions';
import { Raster } from '../../native/gd/raster';
import { bufferOf } from '../../system/binary';
import { systemPath } from '../../system/errors';
import { either, string, type Param } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { MAX_BYTES_LENGTH } from '../../vm/limits';
import type { Instance } from '../../vm/values/class';
import type { Vm } from '../../vm/vm';
import { DiskFile } from '../core/file/disk-file';
import { file, type BladeFile } from '../core/file/file';
import { formatOfContents, formatOfName, FORMATS, requireCodec, type Format } from './formats';
import { ImageFile } from './formats/header';
import { BLACK_SQUARE, Image, imageOf, imagine } from './module';

export const pathOrFile = (name: string): Param<string | BladeFile> =>
  either(string, file)(name).refusing('string path or file expected, $type given');

/** The rest of a file that is open, which stays so; or else the whole of it. */
function contentsOf(source: BladeFile): Buffer {
  if (!source.mode.startsWith('r') && !source.mode.includes('+')) throw new Fault('Exception', 'file not readable');
  if (!(source instanceof DiskFile)) return bufferOf(source.read(MAX_BYTES_LENGTH, false));
  try {
    return bufferOf(source.read(undefined, !source.isOpen));
  } catch (error) {
    if (!(error instanceof Fault) || source.isOpen || fs.existsSync(systemPath(source.path))) throw error;
    throw new Fault('Exception', 'file not found', `the path is ${source.path}`);
  }
}

function formatOf(data: Buffer, path: string, wanted: Format | undefined): Format {
  const found = formatOfContents(data) ?? (wanted === undefined ? formatOfName(path) : undefined);
  if (found === undefined && wanted !== undefined && wanted.signature === undefined) return wanted;
  if (found !== undefined && found === (wanted ?? found)) return found;
  const expected = wanted === undefined ? 'an image in a known format' : `in ${wanted.name} format`;
  const hint = found && `it is in ${found.name} format, and load() takes any`;
  throw new Fault('ValueError', `${path} is ${data.length === 0 ? 'empty' : `not ${expected}`}`, hint);
}

function load(vm: Vm, source: string | BladeFile, wanted?: Format): Instance {
  const from = typeof source === 'string' ? new DiskFile(vm, source, 'rb') : source;
  const data = contentsOf(from);
  const format = formatOf(data, from.path, wanted);
  const contents = new ImageFile(data, `the ${format.name} image ${from.path}`);
  const remedy = format.inspect(contents);
  requireCodec(format);
  const address = format.decode(remedy?.data ?? data);
  if (address === null) throw contents.fault('is damaged, or of a kind that libgd cannot read');
  try {
    const raster = new Raster(address);
    // The compressed data may have a size of its own.
    contents.checkSize(raster.width, raster.height);
    remedy?.repair?.(raster);
    raster.dropStrayTransparency();
    // libgd 2.3.3 overwrites it when a palette has a transparent colour.
    raster.set('thickness', 1);
  } catch (error) {
    gd.destroy(address);
    throw error;
  }
  return imageOf(vm, address);
}

const ANY_FORMAT =
  'Loads a PNG, JPEG, GIF, BMP, TIFF, WebP, AVIF or HEIF image, by its contents, or a TGA or WBMP image, by its ' +
  'extension. One that is too large is refused before it is unpacked.';
const SAVED = `${BLACK_SQUARE}im.export_png('picture')\n`;

imagine.define('load', {
  doc: 'The same as `Image.from_file`.',
  params: [pathOrFile('path')],
  needs: 'files',
  example: [`${SAVED}imagine.load('picture').meta().width`, '9'],
  run: (source, vm) => load(vm, source),
});

Image.defineStatic('from_file', {
  doc: ANY_FORMAT,
  params: [pathOrFile('src')],
  needs: 'files',
  example: [`${SAVED}imagine.Image.from_file(file('picture')).meta().width`, '9'],
  run: (_, source, vm) => load(vm, source),
});

for (const [name, doc] of [
  ['png', 'Loads a PNG image. It has a palette if the file has one, or is grey.'],
  ['jpeg', 'Loads a JPEG image.'],
  ['gif', 'Loads the first frame of a GIF image, with its palette.'],
  ['bmp', 'Loads a BMP image.'],
  ['wbmp', 'Loads a WBMP image, with a palette of white and black.'],
  ['tga', 'Loads a TGA image of 24 or 32 bits.'],
  ['tiff', 'Loads the first page of a TIFF image.'],
  ['webp', 'Loads a WebP image that is not animated.'],
  ['avif', 'Loads an AVIF image.'],
] as const) {
  const making =
    name === 'tga'
      ? "file('a.tga', 'wb').write(bytes([0, 0, 2] + [0] * 9 + [9, 0, 1, 0, 24, 0] + [255] * 27))"
      : `${BLACK_SQUARE}im.export_${name}('a.${name}')`;
  Image.defineStatic(`from_${name}`, {
    doc,
    params: [pathOrFile('src')],
    needs: 'files',
    example: [`${making}\nimagine.Image.from_${name}('a.${name}').meta().width`, '9'],
    run: (_, source, vm) => load(vm, source, FORMATS[name]),
  });
}
