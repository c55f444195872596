// An array keeps its items in the bytes `_data`, laid out as the `struct` code in `_data_type` says. As bytes they grow
// in place, cross to threads, and can be set up by a subclass that is written in Blade.

import { Fault } from '../../vm/errors';
import { countPass } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import type { Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { listOf, type List } from '../../vm/values/list';
import { findNumberCode, numberCode, type NumberCode } from '../struct/codes';

/** One item passes through here, since making a view of the bytes costs more than copying eight. */
const cell = new Uint8Array(8);
const cellView = new DataView(cell.buffer);

const [INT64, UINT64] = [numberCode('q'), numberCode('Q')];

/** As a number, the greatest integer of 64 bits is 1 too large. It must not wrap round to the least. */
function fillCell(code: NumberCode, value: number): void {
  if (value === 2 ** 63 && code === INT64) new BigInt64Array(cell.buffer)[0] = 2n ** 63n - 1n;
  else code.write(cellView, 0, value === 2 ** 64 && code === UINT64 ? -1 : value);
}

export class Items {
  constructor(
    readonly data: Bytes,
    private readonly code: NumberCode,
  ) {}

  static of({ $_data: data, $_data_type: letter, class: { name } }: Instance): Items {
    const code = typeof letter === 'string' ? findNumberCode(letter) : undefined;
    if (data instanceof Bytes && code !== undefined) return new Items(data, code);
    throw new Fault('TypeError', `${name} needs bytes in _data, and the struct code of a number in _data_type`);
  }

  get length(): number {
    return Math.floor(this.data.length / this.code.size);
  }

  /** Nil past either end. */
  at(index: number): number | null {
    if (index < 0 || index >= this.length) return null;
    const { size } = this.code;
    const { buffer } = this.data;
    for (let byte = 0; byte < size; byte++) cell[byte] = buffer[index * size + byte];
    return this.code.read(cellView, 0);
  }

  /** Grows if need be. An integer that does not fit keeps its low bits. */
  set(index: number, value: number): void {
    const { data, code } = this;
    if (code.isInteger && !Number.isFinite(value))
      throw new Fault('ValueError', `an array of integers cannot hold ${display(value)}`);
    fillCell(code, value);
    const start = index * code.size;
    if (start + code.size > data.length) data.resize(start + code.size);
    for (let byte = 0; byte < code.size; byte++) data.set(start + byte, cell[byte]);
  }

  pop(): number | null {
    const last = this.at(this.length - 1);
    if (last !== null) this.data.resize((this.length - 1) * this.code.size);
    return last;
  }

  toList(): List {
    return listOf(this.length, (index) => this.at(index));
  }

  /** The items move as bytes, so that 64-bit ones lose nothing. */
  reversed(): Bytes {
    const { size } = this.code;
    const { buffer } = this.data;
    const result = new Uint8Array(this.length * size);
    countPass(result.length);
    for (let from = 0, to = result.length - size; to >= 0; from += size, to -= size) {
      for (let byte = 0; byte < size; byte++) result[to + byte] = buffer[from + byte];
    }
    return new Bytes(result);
  }
}
