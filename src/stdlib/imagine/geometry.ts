// Flipping, cropping, scaling and rotating.

import { gd } from '../../native/gd/functions';
import { PALETTE_SIZE, type Raster } from '../../native/gd/raster';
import type { Pointer } from '../../native/koffi';
import { number, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { countPass } from '../../vm/limits';
import { CROP, FLIP, INTERPOLATIONS } from './constants';
import { derive, deriveKeepingClear } from './derive';
import { MAX_COLOR } from './ink';
import { amount, checkSize, coordinate, ranged } from './limits';
import { BLACK_SQUARE, ImageResource, pictureOf } from './module';
import { allocated, copyOf, inTrueColor } from './picture';

const WITH_DOT = `${BLACK_SQUARE}im.set_pixel(1, 2, 255)\n`;

const FLIPS = new Map([
  [FLIP.BOTH, gd.flipBoth],
  [FLIP.HORIZONTAL, gd.flipHorizontal],
  [FLIP.VERTICAL, gd.flipVertical],
]);

ImageResource.define('flip', {
  doc: 'Mirrors the image, as the `FLIP_` constant says.',
  params: [number('mode').default(FLIP.BOTH)],
  example: [`${WITH_DOT}im.flip(imagine.FLIP_HORIZONTAL)\nim.get_pixel(7, 2)`, '255'],
  run: (self, mode) => {
    const flip = FLIPS.get(mode);
    if (flip === undefined) throw new Fault('ValueError', 'invalid flip mode', 'it must be a FLIP_ constant');
    pictureOf(self).use(({ address }) => flip(address));
  },
});

const crop = ({ address }: Raster, ...block: [x: number, y: number, width: number, height: number]): Pointer =>
  allocated(gd.crop(address, Int32Array.from(block)));

ImageResource.define('crop', {
  doc: 'A new image of the block that starts at `x`, `y`.',
  params: [coordinate('x'), coordinate('y'), number('width'), number('height')],
  example: [`${WITH_DOT}im.crop(1, 2, 3, 3).get_pixel(0, 0)`, '255'],
  run: (self, x, y, width, height, vm) => {
    checkSize(whole(width), whole(height));
    return deriveKeepingClear(vm, self, (raster) => crop(raster, x, y, width, height));
  },
});

/** `null` if no pixel has another colour. */
function withoutBorder(raster: Raster, color: number): Pointer | null {
  let [left, top, right, bottom] = [raster.width, raster.height, -1, -1];
  for (let y = 0; y < raster.height; y++) {
    const row = raster.row(y);
    countPass(row.length);
    let [first, last] = [0, row.length - 1];
    while (first <= last && row[first] === color) first++;
    if (first > last) continue;
    while (row[last] === color) last--;
    [left, top, right, bottom] = [Math.min(left, first), Math.min(top, y), Math.max(right, last), y];
  }
  return bottom < 0 ? null : crop(raster, left, top, right - left + 1, bottom - top + 1);
}

ImageResource.define('auto_crop', {
  doc: 'A new image without the borders that the `CROP_` constant names.',
  params: [ranged(CROP.DEFAULT, CROP.SIDES)('mode').default(CROP.DEFAULT)],
  example: [`${WITH_DOT}im.auto_crop(imagine.CROP_BLACK).meta().width`, '1'],
  run: (self, mode, vm) =>
    deriveKeepingClear(vm, self, (raster, clear) => {
      const cropped = mode < CROP.BLACK ? withoutBorder(raster, clear) : gd.cropAuto(raster.address, mode);
      if (cropped === null) throw new Fault('Exception', 'cannot crop the image: all of it is border');
      return cropped;
    }),
});

const methodsNamed = (names: string): number[] =>
  names.split(' ').map((name) => INTERPOLATIONS.findIndex((known) => known.replace('INTERP_', '') === name));

const [USUAL_METHOD] = methodsNamed('BILINEAR_FIXED');
const method = ranged(0, INTERPOLATIONS.length - 1)('method').default(USUAL_METHOD);

/** The others scale the width first, into an image of its own. */
const ONE_PASS_METHODS = methodsNamed('DEFAULT BILINEAR_FIXED LINEAR NEAREST_NEIGHBOUR');
/** With fewer than three rows, libgd 2.3.3 follows an offset that it has not set. */
const BICUBIC_METHODS = methodsNamed('BICUBIC BICUBIC_FIXED');
/** libgd 2.3.3 refuses these. */
const UNFIT_TO_SCALE = methodsNamed('WEIGHTED4 WELSH');
/** In turning an image, libgd takes their weights to add up to 1. They do not, so colours come out dark or washed out. */
const UNFIT_TO_ROTATE = methodsNamed(
  'BESSEL BLACKMAN BOX GAUSSIAN HAMMING HANNING POWER SINC LANCZOS3 LANCZOS8 BLACKMAN_BESSEL BLACKMAN_SINC WELSH',
);

function methodToScale({ height }: Raster, chosen: number): number {
  const isUnfit = UNFIT_TO_SCALE.includes(chosen) || (height < 3 && BICUBIC_METHODS.includes(chosen));
  return isUnfit ? USUAL_METHOD : chosen;
}

function interpolate(raster: Raster, chosen: number, verb: string, make: (image: Pointer) => Pointer | null): Pointer {
  const before = raster.get('interpolation');
  // Given the same size or no angle, libgd clones.
  raster.dropPolygonBuffer();
  gd.setInterpolation(raster.address, chosen);
  const made = make(raster.address);
  gd.setInterpolation(raster.address, before);
  if (made !== null) return made;
  throw new Fault('Exception', `libgd cannot ${verb} this image with ${INTERPOLATIONS[chosen]}`);
}

ImageResource.define('scale', {
  doc: 'A new image of another size. Without a height, or with -1, it keeps its proportions.',
  params: [number('width'), number('height').default(-1), method],
  example: ['imagine.Image.new(40, 30).scale(20).meta().height', '15'],
  run: (self, width, height, chosen, vm) =>
    deriveKeepingClear(vm, self, (raster) => {
      const across = whole(width);
      const down = height === -1 ? Math.max(1, whole((width / raster.width) * raster.height)) : whole(height);
      checkSize(across, down);
      if (across === raster.width && down === raster.height) return copyOf(raster);
      const used = methodToScale(raster, whole(chosen));
      const scale = (from: Raster): Pointer =>
        interpolate(from, used, 'scale', (address) => gd.scale(address, across, down));
      if (ONE_PASS_METHODS.includes(used)) return scale(raster);
      checkSize(across, raster.height, 'the intermediate image');
      return inTrueColor(raster, scale);
    }),
});

ImageResource.define('rotate', {
  doc:
    'A new image, turned anticlockwise by `angle` degrees. It is large enough to hold the result, and has `bg_color` ' +
    'in its corners. A method with which libgd would change the colours, such as `INTERP_BOX`, counts as the default.',
  params: [amount('angle'), ranged(0, MAX_COLOR)('bg_color'), method],
  example: [`${WITH_DOT}im.rotate(90, 0).get_pixel(2, 7)`, '255'],
  run: (self, angle, background, chosen, vm) =>
    derive(vm, self, (raster) => {
      const degrees = angle % 360;
      if (degrees === 0) return copyOf(raster);
      const { width, height } = raster;
      const [cos, sin] = [Math.cos, Math.sin].map((ratio) => Math.abs(ratio((degrees * Math.PI) / 180)));
      checkSize(Math.round(width * cos + height * sin), Math.round(width * sin + height * cos));
      const color = background < PALETTE_SIZE ? raster.colorOf(whole(background)) : background;
      const used = UNFIT_TO_ROTATE.includes(whole(chosen)) ? USUAL_METHOD : whole(chosen);
      return inTrueColor(raster, (from) =>
        interpolate(from, used, 'rotate', (address) => gd.rotate(address, degrees, color)),
      );
    }),
});
