// Colours as numbers, and the palettes that give them out.

import { gd } from '../../native/gd/functions';
import { NO_COLOR, PALETTE_SIZE } from '../../native/gd/raster';
import { bool, number } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Dict } from '../../vm/values/dict';
import { Shape } from '../../vm/values/shape';
import { plainColor } from './ink';
import { amount, clamp, isWithin } from './limits';
import { BLACK_SQUARE, imagine, ImageResource, pictureOf, TWO_COLORS } from './module';

const [MAX_LEVEL, MAX_ALPHA] = [255, 127];

const rgb = [amount('r').default(0), amount('g').default(0), amount('b').default(0)] as const;
const rgba = [...rgb, amount('a').default(0)] as const;

/** A value past either end would spill into the next channel. */
const level = (value: number): number => clamp(value, 0, MAX_LEVEL);
const alpha = (value: number): number => clamp(value, 0, MAX_ALPHA);

const trueColor = (r: number, g: number, b: number, a: number): number =>
  (alpha(a) << 24) | (level(r) << 16) | (level(g) << 8) | level(b);

imagine.define('true_color', {
  doc:
    'The colour with these levels of red, green and blue, from 0 to 255. `a` runs from 0, which is opaque, to 127, ' +
    'which is clear. A value past an end counts as that end.',
  params: rgba,
  example: ['hex(imagine.true_color(255, 128, 0, 64))', '40ff8000'],
  run: trueColor,
});

const CHANNELS = Shape.of(['r', 'g', 'b', 'a']);

imagine.define('decompose', {
  doc: 'The `r`, `g`, `b` and `a` of a true colour.',
  params: [number('color')],
  example: ['imagine.decompose(0x40ff8000)', '{r: 255, g: 128, b: 0, a: 64}'],
  run: (color) =>
    new Dict(CHANNELS, [
      (color >> 16) & MAX_LEVEL,
      (color >> 8) & MAX_LEVEL,
      color & MAX_LEVEL,
      (color >> 24) & MAX_ALPHA,
    ]),
});

/** The example asks a palette of white and red for a dark red. */
for (const [name, find, result, doc] of [
  [
    'allocate_color',
    gd.allocateColor,
    '2',
    'A colour to draw with, from values as for `true_color`. A palette gets a new entry, without `a`; if it is full, ' +
      'the result is -1.',
  ],
  ['exact_color', gd.exactColor, '-1', 'Like `allocate_color`, but a palette gives the entry that it has, or -1.'],
  ['closest_color', gd.closestColor, '1', 'Like `allocate_color`, but a palette gives its nearest entry.'],
  ['resolve_color', gd.resolveColor, '2', 'The exact colour, or else a new one, or else the closest.'],
] as const) {
  ImageResource.define(name, {
    doc,
    params: rgba,
    example: [`${TWO_COLORS}im.${name}(200, 0, 0)`, result],
    run: (self, r, g, b, a) =>
      pictureOf(self).use(({ address, isTrueColor }) =>
        isTrueColor ? trueColor(r, g, b, a) : find(address, level(r), level(g), level(b), 0),
      ),
  });
}

ImageResource.define('closest_color_hwb', {
  doc: 'Like `closest_color`, but it judges by hue, whiteness and blackness.',
  params: rgb,
  example: [`${TWO_COLORS}im.closest_color_hwb(200, 0, 0) == red`, 'true'],
  run: (self, r, g, b) =>
    pictureOf(self).use(({ address }) => gd.closestColorHwb(address, level(r), level(g), level(b))),
});

ImageResource.define('deallocate_color', {
  doc: 'Frees an entry of the palette for the next colour that is allocated.',
  params: [number('color')],
  example: [`${TWO_COLORS}im.deallocate_color(red)\nim.allocate_color(0, 0, 255) == red`, 'true'],
  run: (self, color) =>
    pictureOf(self).use(({ address }) =>
      gd.deallocateColor(address, isWithin(color, 0, PALETTE_SIZE - 1) ? color : NO_COLOR),
    ),
});

ImageResource.define('color_transparent', {
  doc:
    'Makes one colour clear, in copies, brushes, tiles and files; -1 makes none so. A file that gets an alpha ' +
    'channel, by `save_alpha`, ignores it.',
  params: [number('color')],
  example: [
    `${TWO_COLORS}im.color_transparent(white)\nim.palette_to_true_color()\nimagine.decompose(im.get_pixel(0, 0)).a`,
    '127',
  ],
  run: (self, color) =>
    pictureOf(self).use((raster) => {
      // libgd 2.3.3 writes before the start of the palette, where the thickness is.
      const thickness = raster.get('thickness');
      gd.setTransparent(raster.address, color === NO_COLOR ? color : plainColor(raster, color));
      raster.set('thickness', thickness);
    }),
});

ImageResource.define('color_replace', {
  doc: 'Draws `dest` over every pixel that is in the colour `src`, and tells whether there was any.',
  params: [number('src'), number('dest')],
  example: [`${BLACK_SQUARE}[im.color_replace(0, 255), im.get_pixel(4, 4)]`, '[true, 255]'],
  run: (self, from, to) =>
    pictureOf(self).use(
      (raster) =>
        from !== NO_COLOR && gd.replaceColor(raster.address, plainColor(raster, from), plainColor(raster, to)) > 0,
    ),
});

ImageResource.define('palette_copy', {
  doc: "Takes over the other image's palette, and gives each pixel the nearest colour in it. Both must have palettes.",
  params: [ImageResource.param('image')],
  example: [
    `${TWO_COLORS}var other = imagine.Image.new(1, 1, false)\nother.palette_copy(im)\nother.meta().colors`,
    '2',
  ],
  run: (self, source) =>
    pictureOf(self).useWith(pictureOf(source), (to, from) => gd.copyPalette(to.address, from.address)),
});

ImageResource.define('true_color_to_palette', {
  doc: 'Reduces the image to a palette, and tells whether that worked. `dither` mixes pixels to suggest lost colours.',
  params: [bool('dither'), amount('colors_wanted')],
  example: [`${BLACK_SQUARE}[im.true_color_to_palette(false, 16), im.meta().true_color]`, '[true, false]'],
  run: (self, dithers, count) => {
    if (count < 1) throw new Fault('ValueError', 'colors_wanted must be at least 1');
    return pictureOf(self).convert(({ address }) => gd.toPalette(address, Number(dithers), count) !== 0);
  },
});

ImageResource.define('palette_to_true_color', {
  doc: 'Converts the image to true colour, and tells whether that worked.',
  example: [`${TWO_COLORS}im.palette_to_true_color()\nhex(im.get_pixel(0, 0))`, 'ffffff'],
  run: (self) => pictureOf(self).convert(({ address }) => gd.toTrueColor(address) !== 0),
});

ImageResource.define('match_color', {
  doc:
    'Moves the colours of the palette nearer to those of `image`, which is the same picture in true colour. False ' +
    'if there is no palette, or the sizes differ.',
  params: [ImageResource.param('image')],
  example: [`${TWO_COLORS}[im.match_color(imagine.Image.new(9, 9)), im.exact_color(0, 0, 0) == white]`, '[true, true]'],
  run: (self, original) =>
    pictureOf(self).useWith(pictureOf(original), (reduced, full) => {
      if (!full.isTrueColor) throw new Fault('ValueError', 'true color image expected');
      return gd.matchColors(full.address, reduced.address) === 0;
    }),
});
