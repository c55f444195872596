// Images into files. A file is not touched until the whole image has been encoded.

import { encoder, type Encoder } from '../../native/gd/codecs';
import { gd } from '../../native/gd/functions';
import type { Raster } from '../../native/gd/raster';
import { number, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import type { Instance } from '../../vm/values/class';
import type { Vm } from '../../vm/vm';
import { DiskFile } from '../core/file/disk-file';
import type { BladeFile } from '../core/file/file';
import { QUANT } from './constants';
import { FORMATS, requireCodec } from './formats';
import { encodeOwnPng, suitsOwnPng } from './formats/png';
import { withTrueAlphaTag } from './formats/tiff';
import { plainColor } from './ink';
import { amount, clamp, ranged } from './limits';
import { pathOrFile } from './loading';
import { BLACK_SQUARE, ImageResource, pictureOf } from './module';
import { inTrueColor, withoutClip } from './picture';

const ENCODERS = {
  png: encoder('gdImagePngPtrEx', 1),
  jpeg: encoder('gdImageJpegPtr', 1),
  gif: encoder('gdImageGifPtr', 0),
  bmp: encoder('gdImageBmpPtr', 1),
  wbmp: encoder('gdImageWBMPPtr', 1),
  tiff: encoder('gdImageTiffPtr', 0),
  webp: encoder('gdImageWebpPtrEx', 1),
  avif: encoder('gdImageAvifPtrEx', 2),
} satisfies Record<string, Encoder>;

type Written = keyof typeof ENCODERS;

/** libgd refuses a palette for the first two, and garbles one of two colours for the last. */
const WITHOUT_PALETTE: readonly Written[] = ['webp', 'avif', 'tiff'];

function encode(raster: Raster, name: Written, settings: readonly number[]): Uint8Array {
  if (name === 'png' && suitsOwnPng(raster)) return encodeOwnPng(raster, settings[0]);
  const run = (from: Raster): Uint8Array | undefined =>
    withoutClip(from, () => ENCODERS[name](from.address, ...settings));
  // Until a colour is allocated, a palette is not one that a file can hold.
  const converts = WITHOUT_PALETTE.includes(name) || raster.get('colorCount') === 0;
  let encoded = converts ? inTrueColor(raster, run) : run(raster);
  // libpng refuses a pixel whose colour is not allocated.
  if (!converts && !raster.isTrueColor) encoded ??= inTrueColor(raster, run);
  if (encoded !== undefined) return encoded;
  const { width, height } = raster;
  throw new Fault(
    'Exception',
    `libgd could not encode this image of ${width} by ${height} pixels as ${FORMATS[name].name}`,
  );
}

function save(vm: Vm, image: Instance, destination: string | BladeFile, name: Written, ...settings: number[]): void {
  const target = typeof destination === 'string' ? new DiskFile(vm, destination, 'wb') : destination;
  if (target.mode.startsWith('r') && !target.mode.includes('+')) throw new Fault('Exception', 'file not writable');
  requireCodec(FORMATS[name]);
  const encoded = pictureOf(image).use((raster) => encode(raster, name, settings));
  target.write(name === 'tiff' ? withTrueAlphaTag(encoded) : encoded, !target.isOpen);
  target.flush();
}

const dest = pathOrFile('dest');
const quality = ranged(0, 100)('quality').default(100);

/** An example that shows the four letters at that place in the file. */
const showing = (name: Written, at: number, letters: string): [string, string] => [
  `${BLACK_SQUARE}im.export_${name}('a.${name}')\nfile('a.${name}', 'rb').read()[${at}, ${at + letters.length}].to_string()`,
  letters,
];

ImageResource.define('export_png', {
  doc:
    'Saves the image as PNG, to a path or a file. Nothing is lost at any `quality`: 0 makes the smallest file, 9 is ' +
    'the quickest, and 10 is the usual balance.',
  params: [dest, ranged(0, 10)('quality').default(10)],
  needs: 'files',
  example: showing('png', 1, 'PNG'),
  run: (self, destination, speed, vm) => save(vm, self, destination, 'png', whole(9 - speed)),
});

ImageResource.define('export_jpeg', {
  doc: 'Saves the image as JPEG, with a `quality` from 0 to 100.',
  params: [dest, quality],
  needs: 'files',
  example: showing('jpeg', 6, 'JFIF'),
  run: (self, destination, level, vm) => save(vm, self, destination, 'jpeg', level),
});

ImageResource.define('export_gif', {
  doc: 'Saves the image as GIF, in at most 256 colours.',
  isAddition: true,
  params: [dest],
  needs: 'files',
  example: showing('gif', 0, 'GIF'),
  run: (self, destination, vm) => save(vm, self, destination, 'gif'),
});

ImageResource.define('export_bmp', {
  doc: 'Saves the image as BMP. A `quality` under 100 compresses an image with a palette, and loses nothing.',
  params: [dest, quality],
  needs: 'files',
  example: showing('bmp', 0, 'BM'),
  run: (self, destination, level, vm) => save(vm, self, destination, 'bmp', 100 - level),
});

ImageResource.define('export_wbmp', {
  doc: 'Saves the image as WBMP: black where it has the colour `foreground`, or else is black, and white elsewhere.',
  params: [dest, number('foreground').optional()],
  needs: 'files',
  example: [`${BLACK_SQUARE}im.export_wbmp('a.wbmp')\nfile('a.wbmp', 'rb').read()[0, 5].to_list()`, '[0, 0, 9, 9, 0]'],
  run: (self, destination, foreground, vm) => {
    const color = pictureOf(self).use((raster) =>
      foreground === undefined ? gd.exactColor(raster.address, 0, 0, 0, 0) : plainColor(raster, foreground),
    );
    save(vm, self, destination, 'wbmp', color);
  },
});

ImageResource.define('export_tiff', {
  doc: 'Saves the image as TIFF.',
  params: [dest],
  needs: 'files',
  example: showing('tiff', 0, 'II*'),
  run: (self, destination, vm) => save(vm, self, destination, 'tiff'),
});

const [USUAL_WEBP_QUALITY, LOSSLESS_WEBP] = [80, 101];

ImageResource.define('export_webp', {
  doc:
    'Saves the image as WebP. `quantization` is a `QUANT_` constant for the usual quality, a quality from 4 to 100, ' +
    'or 101 to lose nothing.',
  params: [dest, amount('quantization').default(QUANT.DEFAULT)],
  needs: 'files',
  example: showing('webp', 8, 'WEBP'),
  run: (self, destination, level, vm) =>
    save(vm, self, destination, 'webp', level <= QUANT.LIQ ? USUAL_WEBP_QUALITY : Math.min(level, LOSSLESS_WEBP)),
});

ImageResource.define('export_avif', {
  doc:
    'Saves the image as AVIF. A `quality` of 100 loses nothing. `speed` runs from 0, for the smallest file, to 10; ' +
    'below 6 a photograph may take minutes.',
  params: [dest, quality, amount('speed').default(1)],
  needs: 'files',
  example: showing('avif', 8, 'avif'),
  run: (self, destination, level, speed, vm) => save(vm, self, destination, 'avif', level, clamp(speed, 0, 10)),
});
