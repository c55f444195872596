// PNG's filters, which replace each byte by how far it is from a guess. They work here on four channels at once.

import type { Row } from '../../../native/gd/raster';

const [SUB, UP, AVERAGE, PAETH] = [1, 2, 3, 4];
/** A row's filter is chosen by about so many of its pixels. */
const SAMPLE_SIZE = 64;

const HIGH_BITS = 0x80808080 | 0;
const LOW_BITS = 0x01010101;
const EVEN_BYTES = 0x00ff00ff;

/** libgd's alpha has seven bits, and counts the other way. */
const opacityOf = (pixel: number): number => ~(((pixel >> 23) & 0xfe) | ((pixel >> 30) & 1)) & 0xff;

/** No byte borrows from the next. */
const difference = (a: number, b: number): number => ((a | HIGH_BITS) - (b & ~HIGH_BITS)) ^ ((a ^ ~b) & HIGH_BITS);

const mean = (a: number, b: number): number => ((a & b) + (((a ^ b) >>> 1) & ~HIGH_BITS)) | 0;

/** Of the three, the one that is nearest to `left + above - corner`. */
function paeth(left: number, above: number, corner: number): number {
  if (corner === above) return left;
  if (corner === left) return above;
  let guess = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const rise = ((above >> shift) & 0xff) - ((corner >> shift) & 0xff);
    const run = ((left >> shift) & 0xff) - ((corner >> shift) & 0xff);
    const fromLeft = Math.abs(rise);
    const fromAbove = Math.abs(run);
    const fromCorner = Math.abs(rise + run);
    // Masks, since no processor can foresee these choices in a photograph.
    const other = above ^ ((above ^ corner) & ((fromCorner - fromAbove) >> 31));
    const nearest = left ^ ((left ^ other) & (((fromAbove - fromLeft) | (fromCorner - fromLeft)) >> 31));
    guess |= nearest & (0xff << shift);
  }
  return guess;
}

/** The sum of how far each byte is from its guess. */
function error(pixel: number, guess: number): number {
  const bytes = difference(pixel, guess);
  const signs = (bytes >>> 7) & LOW_BITS;
  const sizes = ((bytes ^ Math.imul(signs, 0xff)) + signs) | 0;
  const pairs = (sizes & EVEN_BYTES) + ((sizes >>> 8) & EVEN_BYTES);
  return (pairs & 0xffff) + (pairs >>> 16);
}

function guessBy(filter: number, left: number, above: number, corner: number): number {
  if (filter === SUB) return left;
  if (filter === UP) return above;
  return filter === AVERAGE ? mean(left, above) : paeth(left, above, corner);
}

/** Takes the rows of an image from the top, and writes each with its filter before it. */
export class RowFilter {
  /** From the highest byte: red, green, blue, and opacity or 0. A pixel of zeros comes first. */
  private row: Int32Array;
  private above: Int32Array;
  /** The places of the pixels that differ from a neighbour. Every filter makes zeros of the rest. */
  private readonly edges: Int32Array;
  private edgeCount = 0;

  /** `output` must be zeros, with a byte to spare. */
  constructor(
    width: number,
    private readonly pixelBytes: 3 | 4,
    private readonly output: DataView,
  ) {
    const memory = new Int32Array(3 * (width + 1));
    this.row = memory.subarray(0, width + 1);
    this.above = memory.subarray(width + 1, 2 * (width + 1));
    this.edges = memory.subarray(2 * (width + 1));
  }

  write(pixels: Row, start: number): void {
    [this.row, this.above] = [this.above, this.row];
    this.take(pixels);
    const filter = this.bestFilter();
    const { row, above, edges, edgeCount, pixelBytes, output } = this;
    output.setUint8(start, filter);
    for (let edge = 0; edge < edgeCount; edge++) {
      const x = edges[edge];
      const guess = guessBy(filter, row[x - 1], above[x], above[x - 1]);
      output.setInt32(start + 1 + (x - 1) * pixelBytes, difference(row[x], guess));
    }
  }

  private take(pixels: Row): void {
    const { row, above, edges } = this;
    const hasAlpha = this.pixelBytes === 4;
    let count = 0;
    for (let x = 1, left = 0; x <= pixels.length; x++) {
      const pixel = pixels[x - 1];
      const sample = hasAlpha ? (pixel << 8) | opacityOf(pixel) : pixel << 8;
      if (sample !== left || sample !== above[x]) edges[count++] = x;
      row[x] = left = sample;
    }
    this.edgeCount = count;
  }

  /** The one that errs least, as the standard advises. */
  private bestFilter(): number {
    const { row, above, edges, edgeCount } = this;
    let bySub = 0;
    let byUp = 0;
    let byAverage = 0;
    let byPaeth = 0;
    for (let edge = 0, step = (edgeCount / SAMPLE_SIZE) | 1; edge < edgeCount; edge += step) {
      const x = edges[edge];
      bySub += error(row[x], row[x - 1]);
      byUp += error(row[x], above[x]);
      byAverage += error(row[x], mean(row[x - 1], above[x]));
      byPaeth += error(row[x], paeth(row[x - 1], above[x], above[x - 1]));
    }
    const least = Math.min(bySub, byUp, byAverage, byPaeth);
    return least === bySub ? SUB : least === byUp ? UP : least === byAverage ? AVERAGE : PAETH;
  }
}
