// Lines, rectangles, ellipses and polygons. libgd clips some of them first, and walks the whole of others.

import { gd } from '../../native/gd/functions';
import type { Raster } from '../../native/gd/raster';
import { list, number, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import type { Instance } from '../../vm/values/class';
import type { List } from '../../vm/values/list';
import { isList } from '../../vm/values/value';
import { ARC } from './constants';
import { paint, type Measure } from './ink';
import { amount, clamp, coordinate, diameter, isCoordinate, ranged } from './limits';
import { BLACK_SQUARE, ImageResource } from './module';

/** The pixels of a line that spans so far each way, and is clipped. */
function lineWork(raster: Raster, across: number, down: number): number {
  return (Math.min(across, raster.width) + Math.min(down, raster.height) + 1) * raster.get('thickness');
}

function areaWork({ width, height }: Raster, across: number, down: number): number {
  return Math.min(across + 1, width) * Math.min(down + 1, height);
}

/** The shallower a dashed line is, the wider libgd draws it. */
function dashesWork(raster: Raster, across: number, down: number): number {
  return (across + down + 1) * raster.get('thickness') * (down === 0 ? 1 : 1 + across / down);
}

function frameWork(raster: Raster, across: number, down: number): number {
  const thickness = raster.get('thickness');
  return 2 * (thickness === 1 ? lineWork(raster, across, down) : (across + down + 2 * thickness) * thickness);
}

type DrawBetween = (raster: Raster, x1: number, y1: number, x2: number, y2: number, ink: number) => void;

function byLibgd(draw: typeof gd.line): DrawBetween {
  return ({ address }, x1, y1, x2, y2, ink) => draw(address, x1, y1, x2, y2, ink);
}

/** libgd makes a call for each pixel. */
const fillBlock: DrawBetween = (raster, x1, y1, x2, y2, ink) => {
  if (!raster.storesAsItIs(ink)) gd.filledRectangle(raster.address, x1, y1, x2, y2, ink);
  else raster.fillBlock(Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2), ink);
};

/** The example shows the pixels at 0, 4 and 2, 2 after drawing from corner to corner. */
for (const [name, draw, work, result, doc] of [
  ['line', byLibgd(gd.line), lineWork, '[0, 255]', 'Draws a line between two points.'],
  ['dashed_line', byLibgd(gd.dashedLine), dashesWork, '[0, 255]', 'Draws a line in dashes of four pixels.'],
  ['rectangle', byLibgd(gd.rectangle), frameWork, '[255, 0]', 'Draws the outline of the rectangle with these corners.'],
  ['filled_rectangle', fillBlock, areaWork, '[255, 255]', 'Fills the rectangle with these corners.'],
] as const) {
  ImageResource.define(name, {
    doc,
    params: [coordinate('x1'), coordinate('y1'), coordinate('x2'), coordinate('y2'), number('color')],
    example: [`${BLACK_SQUARE}im.${name}(0, 0, 8, 8, 255)\n[im.get_pixel(0, 4), im.get_pixel(2, 2)]`, result],
    run: (self, x1, y1, x2, y2, color) =>
      paint(
        self,
        color,
        (raster) => work(raster, Math.abs(whole(x2) - whole(x1)), Math.abs(whole(y2) - whole(y1))),
        (raster, ink) => draw(raster, whole(x1), whole(y1), whole(x2), whole(y2), ink),
      ),
  });
}

const oval = [coordinate('x'), coordinate('y'), diameter('width'), diameter('height')] as const;

for (const [name, draw, isFilled] of [
  ['ellipse', gd.ellipse, false],
  ['filled_ellipse', gd.filledEllipse, true],
] as const) {
  ImageResource.define(name, {
    doc: `${isFilled ? 'Fills' : 'Draws the outline of'} an ellipse about the centre \`x\`, \`y\`.`,
    params: [...oval, number('color')],
    example: [
      `${BLACK_SQUARE}im.${name}(4, 4, 8, 8, 255)\n[im.get_pixel(0, 4), im.get_pixel(4, 4)]`,
      isFilled ? '[255, 255]' : '[255, 0]',
    ],
    run: (self, x, y, width, height, color) => {
      const [across, down] = [Math.abs(width) + 2, Math.abs(height) + 2];
      const measure: Measure = () => (isFilled ? across * down : 2 * (across + down));
      paint(self, color, measure, ({ address }, ink) => draw(address, x, y, width, height, ink));
    },
  });
}

/** libgd draws an arc as a polygon with a side for each degree. */
function arcWork(raster: Raster, width: number, height: number, style: number): number {
  const [across, down] = [Math.abs(width), Math.abs(height)];
  const outline = 4 * lineWork(raster, across, down) + 360 * raster.get('thickness');
  return outline + ((style & ARC.NO_FILL) === 0 ? areaWork(raster, across, down) * raster.get('thickness') : 0);
}

const arcParams = [...oval, amount('start'), amount('end'), number('color')] as const;

type Arc = readonly [x: number, y: number, width: number, height: number, start: number, end: number];

function drawArc(image: Instance, arc: Arc, color: number, style: number): void {
  const [, , width, height] = arc;
  paint(
    image,
    color,
    (raster) => arcWork(raster, width, height, style),
    ({ address }, ink) => gd.filledArc(address, ...arc, ink, style),
  );
}

ImageResource.define('arc', {
  doc: "Draws part of an ellipse's outline, clockwise from `start` to `end`. They are in degrees, and 0 is to the right.",
  params: arcParams,
  example: [`${BLACK_SQUARE}im.arc(4, 4, 8, 8, 0, 180, 255)\n[im.get_pixel(4, 8), im.get_pixel(4, 0)]`, '[255, 0]'],
  run: (self, x, y, width, height, start, end, color) =>
    drawArc(self, [x, y, width, height, start, end], color, ARC.NO_FILL),
});

ImageResource.define('filled_arc', {
  doc: 'Fills a slice of an ellipse, with angles as for `arc`. `style` is `ARC_` constants joined with `|`.',
  params: [...arcParams, ranged(0, ARC.CHORD | ARC.NO_FILL | ARC.NO_EDGE)('style').default(ARC.PIE)],
  example: [
    `${BLACK_SQUARE}im.filled_arc(4, 4, 8, 8, 0, 180, 255)\n[im.get_pixel(4, 6), im.get_pixel(4, 2)]`,
    '[255, 0]',
  ],
  run: (self, x, y, width, height, start, end, color, style) =>
    drawArc(self, [x, y, width, height, start, end], color, style),
});

/** Each x is followed by its y. */
function verticesOf(points: List): Int32Array {
  const vertices = new Int32Array(2 * points.length);
  points.forEach((point, index) => {
    if (!isList(point) || point.length !== 2 || !isCoordinate(point[0]) || !isCoordinate(point[1]))
      throw new Fault('ValueError', 'invalid points data', `the point at index ${index} is not a pair of coordinates`);
    [vertices[2 * index], vertices[2 * index + 1]] = [point[0], point[1]];
  });
  if (points.length < 3) throw new Fault('ValueError', 'a minimum of three points expected');
  return vertices;
}

function outlineWork(raster: Raster, vertices: Int32Array): number {
  let work = 0;
  for (let at = 0, before = vertices.length - 2; at < vertices.length; before = at, at += 2)
    work += lineWork(
      raster,
      Math.abs(vertices[at] - vertices[before]),
      Math.abs(vertices[at + 1] - vertices[before + 1]),
    );
  return work;
}

/** For each row, libgd looks at every side, and sorts those that cross the row by insertion. */
function fillingWork(raster: Raster, vertices: Int32Array): number {
  const [xs, ys] = [0, 1].map((axis) => vertices.filter((_, at) => at % 2 === axis));
  const across = xs.reduce((a, b) => Math.max(a, b)) - xs.reduce((a, b) => Math.min(a, b));
  const rows = ys.map((y) => clamp(y, 0, raster.height));
  const top = rows.reduce((a, b) => Math.min(a, b));
  const changes = new Int32Array(rows.reduce((a, b) => Math.max(a, b)) - top + 1);
  rows.forEach((row, index) => {
    const next = rows[(index + 1) % rows.length];
    changes[Math.min(row, next) - top]++;
    changes[Math.max(row, next) - top]--;
  });
  let [work, crossings] = [outlineWork(raster, vertices), 0];
  for (const change of changes) work += rows.length + (crossings += change) ** 2 / 4 + lineWork(raster, across, 0);
  return work;
}

/** The example shows the pixels at 0, 4 and 2, 2. */
for (const [name, draw, work, result, doc] of [
  ['polygon', gd.polygon, outlineWork, '[255, 0]', 'Draws a closed outline through three or more `[x, y]` points.'],
  ['open_polygon', gd.openPolygon, outlineWork, '[0, 0]', 'Like `polygon`, without the side back to the first point.'],
  ['filled_polygon', gd.filledPolygon, fillingWork, '[255, 255]', 'Like `polygon`, but filled.'],
] as const) {
  ImageResource.define(name, {
    doc,
    params: [list('points'), number('color')],
    example: [
      `${BLACK_SQUARE}im.${name}([[0, 0], [8, 0], [0, 8]], 255)\n[im.get_pixel(0, 4), im.get_pixel(2, 2)]`,
      result,
    ],
    run: (self, points, color) => {
      const vertices = verticesOf(points);
      paint(
        self,
        color,
        (raster) => work(raster, vertices),
        ({ address }, ink) => draw(address, vertices, points.length, ink),
      );
    },
  });
}
