// Single pixels, and the settings that affect all drawing.

import { gd } from '../../native/gd/functions';
import { bool, list, number } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { edit } from '../../vm/values/class';
import { SPECIAL } from './constants';
import { paint, plainColor } from './ink';
import { amount, coordinate, isCoordinate, MAX_SIDE, ranged } from './limits';
import { BLACK_SQUARE, ImageResource, pictureOf } from './module';

ImageResource.define('get_pixel', {
  doc: 'The colour of a pixel, or 0 outside the image or its clip.',
  params: [number('x'), number('y')],
  example: [`${BLACK_SQUARE}im.negate()\nhex(im.get_pixel(4, 4))`, 'ffffff'],
  run: (self, x, y) => {
    const [column, row] = [Math.trunc(x), Math.trunc(y)];
    return pictureOf(self).use((raster) => (raster.isInClip(column, row) ? raster.row(row)[column] : 0));
  },
});

ImageResource.define('set_pixel', {
  doc: 'Draws one pixel. Outside the image it does nothing.',
  params: [number('x'), number('y'), number('color')],
  example: [`${BLACK_SQUARE}im.set_pixel(4, 4, 255)\nim.get_pixel(4, 4)`, '255'],
  run: (self, x, y, color) => {
    const [column, row] = [Math.trunc(x), Math.trunc(y)];
    if (color < 0) {
      if (isCoordinate(x) && isCoordinate(y))
        paint(
          self,
          color,
          () => 1,
          ({ address }, ink) => gd.setPixel(address, column, row, ink),
        );
      return;
    }
    pictureOf(self).use((raster) => {
      const ink = plainColor(raster, color);
      if (!raster.isInClip(column, row)) return;
      if (raster.storesAsItIs(ink)) raster.row(row)[column] = ink;
      else gd.setPixel(raster.address, column, row, ink);
    });
  },
});

ImageResource.define('safe_bound', {
  doc: 'Whether the pixel is within the image and its clip.',
  params: [number('x'), number('y')],
  example: [`${BLACK_SQUARE}[im.safe_bound(8, 8), im.safe_bound(9, 8)]`, '[true, false]'],
  run: (self, x, y) => pictureOf(self).use((raster) => raster.isInClip(Math.trunc(x), Math.trunc(y))),
});

ImageResource.define('set_clip', {
  doc: 'Confines drawing to the rectangle with these corners.',
  params: [coordinate('x1'), coordinate('y1'), coordinate('x2'), coordinate('y2')],
  example: [`${BLACK_SQUARE}im.set_clip(2, 2, 5, 50)\nim.get_clip()`, '[2, 2, 5, 8]'],
  run: (self, x1, y1, x2, y2) =>
    pictureOf(self).use(({ address }) =>
      gd.setClip(address, Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)),
    ),
});

ImageResource.define('get_clip', {
  doc: 'The corners of the clip, as `[x1, y1, x2, y2]`.',
  example: [`${BLACK_SQUARE}im.get_clip()`, '[0, 0, 8, 8]'],
  run: (self) => pictureOf(self).use(({ clip }) => clip),
});

ImageResource.define('set_thickness', {
  doc: 'Sets the width in pixels of the lines that are drawn from now on.',
  params: [ranged(0, MAX_SIDE)('thickness')],
  example: [`${BLACK_SQUARE}im.set_thickness(3)\nim.line(0, 4, 8, 4, 255)\nim.get_pixel(0, 3)`, '255'],
  run: (self, thickness) => pictureOf(self).use((raster) => raster.set('thickness', Math.max(1, thickness))),
});

ImageResource.define('set_style', {
  doc: 'Sets the colours that the pixels of a line take in turn when it is drawn in `COLOR_STYLED`.',
  isAddition: true,
  params: [list('colors')],
  example: [
    `${BLACK_SQUARE}im.set_style([255, imagine.COLOR_TRANSPARENT])\nim.line(0, 0, 8, 0, imagine.COLOR_STYLED)\n` +
      '[im.get_pixel(0, 0), im.get_pixel(1, 0)]',
    '[255, 0]',
  ],
  run: (self, colors) =>
    pictureOf(self).use((raster) => {
      if (colors.length === 0) throw new Fault('ValueError', 'a style needs at least one colour');
      const style = Int32Array.from(colors, (color) =>
        color === SPECIAL.TRANSPARENT ? color : plainColor(raster, color),
      );
      gd.setStyle(raster.address, style, style.length);
    }),
});

for (const [name, field, color] of [
  ['brush', '$_brush', 'COLOR_BRUSHED'],
  ['tile', '$_tile', 'COLOR_TILED'],
] as const) {
  ImageResource.define(`set_${name}`, {
    doc: `Sets the image that \`${color}\` stands for. It must still be open when that is used.`,
    params: [ImageResource.param(name)],
    example: [
      `${BLACK_SQUARE}var ${name} = imagine.Image.new(3, 3)\n${name}.fill(0, 0, 255)\nim.set_${name}(${name})\n` +
        `im.line(0, 4, 8, 4, imagine.${color})\n[im.get_pixel(4, 4), im.get_pixel(4, 5)]`,
      name === 'brush' ? '[255, 255]' : '[255, 0]',
    ],
    run: (self, pattern) => {
      edit(self)[field] = pictureOf(self).useWith(pictureOf(pattern), () => pattern.$_ptr);
    },
  });
}

ImageResource.define('set_antialiased', {
  doc: 'Sets the colour that `COLOR_ANTI_ALISED` stands for. With `dont_blend`, or with a palette, edges stay hard.',
  params: [number('color'), bool('dont_blend').default(false)],
  example: [
    `${BLACK_SQUARE}im.set_antialiased(255)\nim.line(0, 0, 8, 4, imagine.COLOR_ANTI_ALISED)\nim.get_pixel(1, 0)`,
    '127',
  ],
  run: (self, color, isHard) =>
    pictureOf(self).use((raster) => {
      gd.setAntiAliased(raster.address, plainColor(raster, color));
      raster.set('antiAliases', Number(!isHard));
    }),
});

ImageResource.define('alpha_blending', {
  doc:
    'Whether a colour with alpha is mixed with what lies under it, as at first, or replaces it. An image with a ' +
    'palette never mixes.',
  params: [bool('enable').default(true)],
  example: [
    `${BLACK_SQUARE}im.alpha_blending(false)\nim.set_pixel(0, 0, 0x400000ff)\nhex(im.get_pixel(0, 0))`,
    '400000ff',
  ],
  run: (self, isOn) => pictureOf(self).use((raster) => raster.set('blends', Number(isOn))),
});

ImageResource.define('save_alpha', {
  doc: 'Whether PNG and TIFF files get an alpha channel. At first they do not.',
  params: [bool('save').default(true)],
  example: [
    `${BLACK_SQUARE}im.fill(0, 0, 0x7f000000)\nim.save_alpha()\nim.export_png('a.png')\n` +
      "hex(imagine.load('a.png').get_pixel(0, 0))",
    '7f000000',
  ],
  run: (self, isOn) => pictureOf(self).use((raster) => raster.set('savesAlpha', Number(isOn))),
});

ImageResource.define('interlace', {
  doc: 'Whether PNG and GIF files are interlaced, and JPEG files progressive.',
  params: [bool('enable').default(true)],
  example: [`${BLACK_SQUARE}im.interlace()\nim.meta().interlaced`, 'true'],
  run: (self, isOn) => pictureOf(self).use((raster) => raster.set('interlace', Number(isOn))),
});

ImageResource.define('set_resolution', {
  doc: 'Sets the dots per inch that files record. 0 keeps a value as it is.',
  params: [amount('res_x'), amount('res_y')],
  example: [`${BLACK_SQUARE}im.set_resolution(300, 300)\nim.meta().res_x`, '300'],
  run: (self, across, down) =>
    pictureOf(self).use(({ address }) => gd.setResolution(address, Math.max(0, across), Math.max(0, down))),
});
