// Making, describing, comparing and closing images.

import { gd } from '../../native/gd/functions';
import type { Raster } from '../../native/gd/raster';
import { any, bool, func, number, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { countPass } from '../../vm/limits';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { signatureOf } from '../../vm/values/function';
import { Shape } from '../../vm/values/shape';
import type { Value } from '../../vm/values/value';
import { resumable, Wait, type Rest } from '../../vm/waiting/wait';
import { DIFFERENCE } from './constants';
import { checkSize } from './limits';
import { BLACK_SQUARE, Image, imageOf, ImageResource, pictureOf } from './module';
import { allocated, copyOf, pictures } from './picture';

Image.defineStatic('new', {
  doc:
    'A black image. Without `use_true_colors` it has a palette of up to 256 colours, and the first that is ' +
    'allocated is its background.',
  params: [number('width'), number('height'), bool('use_true_colors').default(true)],
  example: ['imagine.Image.new(40, 30).meta().height', '30'],
  run: (_, width, height, isTrueColor, vm) => {
    const size = [whole(width), whole(height)] as const;
    checkSize(...size);
    return imageOf(vm, allocated(isTrueColor ? gd.createTrueColor(...size) : gd.createWithPalette(...size)));
  },
});

ImageResource.defineConstructor({
  doc: 'Another object for the image that `get_pointer` gave. It serves subclasses; `Image` makes new images.',
  params: [any('ptr')],
  example: [`${BLACK_SQUARE}imagine.ImageResource(im.get_pointer()).meta().width`, '9'],
  run: (self, pointer) => {
    if (pictures.resourceOf(pointer) === undefined)
      throw new Fault('TypeError', "ImageResource() expects an image's pointer", 'Image.new() makes an image');
    Object.assign(edit(self), { $_ptr: pointer, $_meta: null });
  },
});

ImageResource.define('get_pointer', {
  doc: 'The handle of the image.',
  example: [`${BLACK_SQUARE}im.get_pointer()`, '<void *imagine::type::image>'],
  run: (self) => self.$_ptr,
});

const META = Shape.of(['width', 'height', 'colors', 'res_x', 'res_y', 'interpolation', 'true_color', 'interlaced']);

function describe(raster: Raster): Dict {
  return new Dict(META, [
    raster.width,
    raster.height,
    raster.isTrueColor ? 1 : raster.get('colorCount'),
    raster.get('xResolution') >>> 0,
    raster.get('yResolution') >>> 0,
    raster.get('interpolation'),
    raster.isTrueColor,
    raster.get('interlace') !== 0,
  ]);
}

ImageResource.define('meta', {
  doc:
    'A dictionary of `width`, `height`, `colors` (the size of the palette, or 1 for true colour), `res_x` and ' +
    '`res_y` in dots per inch, `interpolation`, `true_color` and `interlaced`. It still works after `close`.',
  example: [
    `${BLACK_SQUARE}im.meta()`,
    '{width: 9, height: 9, colors: 1, res_x: 96, res_y: 96, interpolation: 3, true_color: true, interlaced: false}',
  ],
  run: (self) => self.$_meta ?? pictureOf(self).use(describe),
});

function close(image: Instance): void {
  const picture = pictureOf(image);
  const last = picture.exclusively(() => (picture.isOpen ? picture.use(describe) : undefined));
  if (last !== undefined) edit(image).$_meta = last;
  picture.close();
}

ImageResource.define('close', {
  doc: "Frees the image's memory. Closing it again does nothing.",
  example: [`${BLACK_SQUARE}im.close()\ncatch { im.negate() } as error\nerror.message`, 'the image has been closed'],
  run: (self) => close(self),
});

function closeAfter(image: Instance, call: Rest): Value {
  try {
    call();
  } catch (error) {
    if (!(error instanceof Wait)) close(image);
    throw resumable(error, (rest) => closeAfter(image, rest));
  }
  close(image);
  return undefined;
}

ImageResource.define('use', {
  doc: 'Calls the function with the image, and then closes the image, also if the function raises.',
  params: [func('callback').refusing('function(1) expected as callback')],
  example: ['var width\nimagine.Image.new(4, 3).use(@(im) { width = im.meta().width })\nwidth', '4'],
  run: (self, callback, vm) => {
    if (signatureOf(callback).arity !== 1)
      throw new Fault('ValueError', 'function must accept exactly one argument (callback)');
    return closeAfter(self, () => vm.call(callback, self));
  },
});

ImageResource.define('clone', {
  doc: 'A copy of the image.',
  example: [`${BLACK_SQUARE}var copy = im.clone()\nim.negate()\ncopy.get_pixel(0, 0)`, '0'],
  run: (self, vm) => {
    const copy = imageOf(vm, pictureOf(self).use(copyOf));
    Object.assign(edit(copy), { $_brush: self.$_brush ?? null, $_tile: self.$_tile ?? null });
    return copy;
  },
});

/** Where the two overlap. Alpha counts only if both are in true colour. */
function haveSameColors(first: Raster, second: Raster): boolean {
  const mask = first.isTrueColor && second.isTrueColor ? 0x7fffffff : 0xffffff;
  const [width, height] = [Math.min(first.width, second.width), Math.min(first.height, second.height)];
  for (let y = 0; y < height; y++) {
    const [firstRow, secondRow] = [first.row(y), second.row(y)];
    countPass(width);
    for (let x = 0; x < width; x++)
      if (((first.colorOf(firstRow[x]) ^ second.colorOf(secondRow[x])) & mask) !== 0) return false;
  }
  return true;
}

const DIFFERENCES: readonly (readonly [bits: number, areAlike: (first: Raster, second: Raster) => boolean])[] = [
  [DIFFERENCE.IMAGE | DIFFERENCE.COLOR, haveSameColors],
  [DIFFERENCE.IMAGE | DIFFERENCE.SIZE_X, (first, second) => first.width === second.width],
  [DIFFERENCE.IMAGE | DIFFERENCE.SIZE_Y, (first, second) => first.height === second.height],
  [DIFFERENCE.NUM_COLORS, (first, second) => first.get('colorCount') === second.get('colorCount')],
  [DIFFERENCE.TRANSPARENT, (first, second) => first.get('transparent') === second.get('transparent')],
  [DIFFERENCE.INTERLACE, (first, second) => first.get('interlace') === second.get('interlace')],
  [DIFFERENCE.TRUECOLOR, (first, second) => first.isTrueColor === second.isTrueColor],
];

ImageResource.define('compare', {
  doc: '0 if the images are the same. Otherwise it has a `CMP_` bit for each way in which they differ.',
  params: [ImageResource.param('image')],
  example: [`${BLACK_SQUARE}im.compare(imagine.Image.new(5, 9)) == imagine.CMP_IMAGE + imagine.CMP_SIZE_X`, 'true'],
  run: (self, other) =>
    pictureOf(self).useWith(pictureOf(other), (first, second) =>
      DIFFERENCES.reduce((found, [bits, areAlike]) => (areAlike(first, second) ? found : found | bits), 0),
    ),
});
