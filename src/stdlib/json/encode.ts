// Blade values to JSON text. The text is all ASCII, so it is gathered as bytes, which is faster than joining strings.

import { Fault } from '../../vm/errors';
import { checkDataDepth, checkLength, countPass } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display, formatNumber } from '../../vm/values/display';
import type { List } from '../../vm/values/list';
import { decodeUtf8 } from '../../vm/values/utf8';
import { isList, typeName, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { Char } from './scanner';

export const DEFAULT_MAX_DEPTH = 1024;

export interface EncodeOptions {
  /** True unless given. */
  readonly compact?: boolean;
  /** How deep a list or dictionary may lie inside the outermost one. With 0, only the limit on all data applies. */
  readonly maxDepth?: number;
}

type Encodable = null | boolean | number | string | Bytes | List | Dict;

/** Strings of this size are too large for the collector to move, and the buffer still fits the processor's cache. */
const PIECE_SIZE = 2 ** 18;
/** A string is written this many characters at a time, with room kept for the longest escape of each. */
const STRETCH = 4096;
const LONGEST_ESCAPE = '\\u0000'.length;
const escapes = new Map<Char, string>();

function escapeOf(char: Char): string {
  let escape = escapes.get(char);
  if (escape === undefined) {
    const hex = char.toString(16).padStart(4, '0');
    escape = char > Char.Delete ? `\\u${hex}` : JSON.stringify(String.fromCharCode(char)).slice(1, -1);
    escapes.set(char, escape);
  }
  return escape;
}

function numeralOf(value: number): string {
  // Without an exponent the digits are the same, and `JSON.stringify` does not churn V8's cache of numerals.
  if (!Number.isInteger(value) && Math.abs(value) >= 1e-4 && Number.isFinite(value)) return JSON.stringify(value);
  return Number.isFinite(value) ? formatNumber(value) : `"${value}"`;
}

export function encodeJson(vm: Vm, value: Value, options: EncodeOptions = {}): string {
  return new Encoder(vm, options.compact ?? true, options.maxDepth ?? DEFAULT_MAX_DEPTH).document(value);
}

class Encoder {
  private text = '';
  /** What follows `text`. */
  private buffer = Buffer.allocUnsafe(256);
  private length = 0;

  constructor(
    private readonly vm: Vm,
    private readonly compact: boolean,
    private readonly maxDepth: number,
  ) {}

  document(value: Value): string {
    const encodable = this.encodable(value);
    if (encodable === undefined) {
      const hint = value instanceof Instance ? 'its class needs a @to_json method that returns plain data' : undefined;
      throw new Fault('Exception', `object of type ${typeName(value)} is not a JSON serializable`, hint);
    }
    this.value(encodable, 0);
    this.flush();
    return this.text;
  }

  /** What stands for the value in JSON, if anything does. */
  private encodable(value: Value, conversions = 0): Encodable | undefined {
    if (typeof value !== 'object' || value === null) return value;
    if (isList(value) || value instanceof Dict || value instanceof Bytes) return value;
    const convert = value instanceof Instance ? value.class.methods.get('@to_json') : undefined;
    if (convert === undefined) return undefined;
    checkDataDepth(conversions);
    return this.encodable(this.vm.callMethod(convert, value), conversions + 1);
  }

  private value(value: Encodable, depth: number): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.ascii(numeralOf(value));
    else if (typeof value === 'boolean') this.ascii(value ? 'true' : 'false');
    else if (value === null) this.ascii('null');
    else if (value instanceof Dict) this.object(value, depth);
    else if (value instanceof Bytes) this.string(decodeUtf8(value.view));
    else this.array(value, depth);
  }

  private array(items: readonly Value[], depth: number): void {
    this.open(Char.OpenBracket, depth);
    let written = 0;
    for (let index = 0; index < items.length; index++) {
      const item = this.encodable(items[index]);
      if (item === undefined) continue;
      this.startItem(written++, depth);
      this.value(item, depth + 1);
    }
    this.close(Char.CloseBracket, written, depth);
  }

  private object(dict: Dict, depth: number): void {
    this.open(Char.OpenBrace, depth);
    const isRecord = dict.slots.length > 0;
    const keys = isRecord ? dict.shape.keys : dict.keys();
    const values = isRecord ? dict.slots : dict.values();
    let written = 0;
    for (let index = 0; index < keys.length; index++) {
      const item = this.encodable(values[index]);
      if (item === undefined) continue;
      this.startItem(written++, depth);
      this.string(display(keys[index]));
      this.char(Char.Colon);
      if (!this.compact) this.char(Char.Space);
      this.value(item, depth + 1);
    }
    this.close(Char.CloseBrace, written, depth);
  }

  private open(opener: Char, depth: number): void {
    if (this.maxDepth > 0 && depth > this.maxDepth) {
      const hint = 'the data may contain itself; if it does not, pass a larger max_depth';
      throw new Fault('RangeError', `maximum recursive depth of ${this.maxDepth} exceeded`, hint);
    }
    checkDataDepth(depth + 1);
    this.char(opener);
  }

  /** C Blade puts a space between a comma and the line's end. So do we, and files that it wrote do not change. */
  private startItem(index: number, depth: number): void {
    if (index > 0) this.char(Char.Comma);
    if (this.compact) return;
    if (index > 0) this.char(Char.Space);
    this.newLine(depth + 1);
  }

  private close(closer: Char, count: number, depth: number): void {
    if (!this.compact && count > 0) this.newLine(depth);
    this.char(closer);
  }

  private newLine(depth: number): void {
    this.char(Char.LineFeed);
    for (let column = 0; column < depth * 2; column++) this.char(Char.Space);
  }

  private string(text: string): void {
    this.char(Char.Quote);
    for (let at = 0; at < text.length; at += STRETCH) this.characters(text, at, Math.min(at + STRETCH, text.length));
    this.char(Char.Quote);
  }

  private characters(text: string, start: number, end: number): void {
    this.reserve((end - start) * LONGEST_ESCAPE);
    let { length } = this;
    const { buffer } = this;
    for (let at = start; at < end; at++) {
      const char: Char = text.charCodeAt(at);
      if (char >= Char.Space && char <= Char.Delete && char !== Char.Quote && char !== Char.Backslash) {
        buffer[length++] = char;
      } else {
        const escape = escapeOf(char);
        for (let index = 0; index < escape.length; index++) buffer[length++] = escape.charCodeAt(index);
      }
    }
    this.length = length;
  }

  private ascii(text: string): void {
    this.reserve(text.length);
    const { buffer, length } = this;
    for (let at = 0; at < text.length; at++) buffer[length + at] = text.charCodeAt(at);
    this.length = length + text.length;
  }

  private char(char: Char): void {
    this.reserve(1);
    this.buffer[this.length++] = char;
  }

  /** `count` is well below `PIECE_SIZE`. */
  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    this.flush();
    const size = Math.min(PIECE_SIZE, this.buffer.length * 4 + count);
    if (size > this.buffer.length) this.buffer = Buffer.allocUnsafe(size);
  }

  private flush(): void {
    countPass(this.length);
    checkLength('string', this.text.length + this.length);
    this.text += this.buffer.toString('latin1', 0, this.length);
    this.length = 0;
  }
}
