// libgd's `gdImage`. Its fields are public, and C reads them through macros, so there are no functions to call.

import { free } from './functions';
import type { Pointer } from '../koffi';
import { addressAt, addressIn, bytesAt, fillInts, intsAt } from './memory';

export const PALETTE_SIZE = 256;
export const NO_COLOR = -1;
/** The colours from here on have alpha. */
const FIRST_TRANSLUCENT = 0x1000000;
const [INT_BYTES, POINTER_BYTES] = [4, 8];

/** Offsets in `int`s, as they have been on 64-bit systems since libgd 2.1. A pointer takes two. */
const AT = {
  indexRows: 0,
  width: 2,
  height: 3,
  colorCount: 4,
  red: 5,
  green: 261,
  blue: 517,
  transparent: 1029,
  polygonBuffer: 1030,
  polygonBufferSize: 1032,
  brush: 1034,
  tile: 1036,
  interlace: 1554,
  thickness: 1555,
  alpha: 1556,
  isTrueColor: 1812,
  colorRows: 1814,
  blends: 1816,
  savesAlpha: 1817,
  antiAliases: 1818,
  antiAliasColor: 1819,
  clip: 1821,
  xResolution: 1825,
  yResolution: 1826,
  interpolation: 1831,
  end: 1832,
} as const;

export type Row = Int32Array | Uint8Array;
export type Corners = readonly [left: number, top: number, right: number, bottom: number];

/** It stays valid until the image is freed, or changes between a palette and true colour. */
export class Raster {
  readonly width: number;
  readonly height: number;
  readonly isTrueColor: boolean;
  private readonly fields: Int32Array;
  private rows: (Row | undefined)[] | undefined = undefined;

  constructor(readonly address: Pointer) {
    const fields = (this.fields = intsAt(Number(address), AT.end));
    this.width = fields[AT.width];
    this.height = fields[AT.height];
    this.isTrueColor = fields[AT.isTrueColor] !== 0;
  }

  /** The pixels themselves: colours, or indexes into the palette. `y` must be within the image. */
  row(y: number): Row {
    return ((this.rows ??= new Array<Row | undefined>(this.height))[y] ??= this.findRow(y));
  }

  /** As true colour. */
  colorOf(pixel: number): number {
    if (this.isTrueColor) return pixel;
    const { fields } = this;
    const rgb = (fields[AT.red + pixel] << 16) | (fields[AT.green + pixel] << 8) | fields[AT.blue + pixel];
    return (fields[AT.alpha + pixel] << 24) | rgb;
  }

  get clip(): Corners {
    const { fields } = this;
    return [fields[AT.clip], fields[AT.clip + 1], fields[AT.clip + 2], fields[AT.clip + 3]];
  }

  isInClip(x: number, y: number): boolean {
    const { fields } = this;
    return x >= fields[AT.clip] && y >= fields[AT.clip + 1] && x <= fields[AT.clip + 2] && y <= fields[AT.clip + 3];
  }

  get(field: Field): number {
    return this.fields[AT[field]];
  }

  set(field: Field, value: number): void {
    this.fields[AT[field]] = value;
  }

  /** Whether drawing a pixel in this ink just stores it. The special colours are negative. */
  storesAsItIs(ink: number): boolean {
    return ink >= 0 && (ink < FIRST_TRANSLUCENT || this.fields[AT.blends] === 0);
  }

  /** Stores the colour in all of the block that is within the clip. */
  fillBlock(left: number, top: number, right: number, bottom: number, color: number): void {
    const { fields } = this;
    const first = Math.max(left, fields[AT.clip]);
    const count = Math.min(right, fields[AT.clip + 2]) - first + 1;
    const lastRow = count > 0 ? Math.min(bottom, fields[AT.clip + 3]) : -1;
    for (let y = Math.max(top, fields[AT.clip + 1]); y <= lastRow; y++) {
      if (this.isTrueColor) fillInts(this.addressOfRow(y) + first * INT_BYTES, count, color);
      else this.row(y).fill(color, first, first + count);
    }
  }

  /** A file or a copy may bring any number for the transparent colour, and libgd would use it as an index. */
  dropStrayTransparency(): void {
    const color = this.get('transparent');
    if (color < 0 || (!this.isTrueColor && color >= PALETTE_SIZE)) this.set('transparent', NO_COLOR);
  }

  /** libgd has no way to unset them. */
  dropBrushAndTile(): void {
    this.fields.fill(0, AT.brush, AT.tile + 2);
  }

  /** What filling a polygon leaves behind. `gdImageClone` would copy it to a null pointer. */
  dropPolygonBuffer(): void {
    free(BigInt(addressIn(this.fields, AT.polygonBuffer)));
    this.fields.fill(0, AT.polygonBuffer, AT.polygonBufferSize + 1);
  }

  private findRow(y: number): Row {
    return (this.isTrueColor ? intsAt : bytesAt)(this.addressOfRow(y), this.width);
  }

  private addressOfRow(y: number): number {
    const table = addressIn(this.fields, this.isTrueColor ? AT.colorRows : AT.indexRows);
    return addressAt(table + y * POINTER_BYTES);
  }
}

type Field =
  | 'colorCount'
  | 'transparent'
  | 'interlace'
  | 'thickness'
  | 'blends'
  | 'savesAlpha'
  | 'antiAliases'
  | 'antiAliasColor'
  | 'xResolution'
  | 'yResolution'
  | 'interpolation';
