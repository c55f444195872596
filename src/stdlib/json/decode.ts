// JSON text to Blade values. `JSON.parse` will not do: it moves keys that look like numbers to the front, knows no
// comments, and words its errors differently in each version of Node.

import { decodeText, normalizeText, UNDECODABLE } from '../../lexer/decode';
import { Fault } from '../../vm/errors';
import { checkLength, countGrowth, MAX_DATA_DEPTH } from '../../vm/limits';
import { Dict } from '../../vm/values/dict';
import { admit } from '../../vm/values/text';
import { encodeUtf8 } from '../../vm/values/utf8';
import type { Value } from '../../vm/values/value';
import { unpadded } from '../core/string';
import { SNIFFED_BYTES, wideEncodingOf, type WideEncoding } from './encodings';
import { Layout } from './layout';
import { Char, malformed, Scanner, type DecodeOptions } from './scanner';

function wrongEncoding(encoding: WideEncoding, file: string | undefined): Fault {
  const hint = encoding === 'UTF-16' && file === undefined ? 'json.parse(path) reads a file in UTF-16' : undefined;
  return malformed('', 0, `the text is in ${encoding}; save it as UTF-8`, file, hint);
}

function refuseWideText(text: string, { file }: DecodeOptions): void {
  const encoding = wideEncodingOf(encodeUtf8(text.slice(0, SNIFFED_BYTES)));
  if (encoding) throw wrongEncoding(encoding, file);
}

/** `text` is a Blade string: text from outside must have been through `admit`. */
export function decodeJson(text: string, options: DecodeOptions = {}): Value {
  // A lone string in wide units would pass for a padded one full of NULs.
  if (text.endsWith('\0')) refuseWideText(text, options);
  try {
    return new Decoder(unpadded(text.startsWith('\ufeff') ? text.slice(1) : text), options).document();
  } catch (error) {
    if (error instanceof Fault) refuseWideText(text, options);
    throw error;
  }
}

/** The contents of a file, however an editor saved it. A blank file is nil. */
export function decodeJsonFile(bytes: Uint8Array, file: string): Value {
  if (wideEncodingOf(bytes) === 'UTF-32') throw wrongEncoding('UTF-32', file);
  const text = normalizeText(decodeText(bytes));
  const undecodable = text.includes(UNDECODABLE) ? text.search(/\p{Surrogate}/u) : -1;
  if (undecodable >= 0) throw malformed(text, undecodable, 'the text is not UTF-8 or UTF-16; save it as UTF-8', file);
  return /\S/.test(text) ? decodeJson(admit(text), { file }) : null;
}

/** An array that has grown by `push` has room for 17 items. Giving that back halves the work of the collector. */
function trimmed(items: Value[]): Value[] {
  return items.length < 16 ? items.slice() : items;
}

class Decoder extends Scanner {
  private readonly emptyLayout = Layout.start();

  document(): Value {
    const value = this.value(0);
    if (this.peek() !== Char.End) throw this.expected('the end of the text');
    return value;
  }

  private value(depth: number): Value {
    const char = this.peek();
    switch (char) {
      case Char.Quote:
        return this.string();
      case Char.OpenBrace:
        return this.object(depth + 1);
      case Char.OpenBracket:
        return this.array(depth + 1);
      case Char.SmallT:
        return this.word('true', true);
      case Char.SmallF:
        return this.word('false', false);
      case Char.SmallN:
        return this.word('null', null);
      default:
        if (char === Char.Minus || (char >= Char.Zero && char <= Char.Nine)) return this.number();
        throw this.expected('a value');
    }
  }

  private array(depth: number): Value[] {
    const items: Value[] = [];
    for (let more = this.open(depth, Char.CloseBracket); more; more = this.next(Char.CloseBracket)) {
      checkLength('list', items.push(this.value(depth)));
    }
    return trimmed(items);
  }

  private object(depth: number): Dict {
    const values: Value[] = [];
    let layout = this.emptyLayout;
    for (let more = this.open(depth, Char.CloseBrace); more; more = this.next(Char.CloseBrace)) {
      let extended = layout.likelyNext;
      if (extended === undefined || !this.skipKey(extended.key)) {
        const key = this.key();
        extended = layout.with(key);
        if (extended === undefined) return this.restOfObject(new Dict(layout.shape, values), key, depth);
      }
      layout = extended;
      values.push(this.member(depth));
    }
    return new Dict(layout.shape, trimmed(values));
  }

  private restOfObject(dict: Dict, key: string, depth: number): Dict {
    dict.set(key, this.member(depth));
    while (this.next(Char.CloseBrace)) dict.set(this.key(), this.member(depth));
    return dict;
  }

  private key(): string {
    if (this.peek() !== Char.Quote) throw this.expected('a key in double quotes');
    return this.string();
  }

  private skipKey(key: string): boolean {
    if (this.peek() !== Char.Quote) return false;
    const start = this.at + 1;
    if (this.charAt(start + key.length) !== Char.Quote) return false;
    for (let index = 0; index < key.length; index++) {
      if (this.text.charCodeAt(start + index) !== key.charCodeAt(index)) return false;
    }
    this.at = start + key.length + 1;
    return true;
  }

  private member(depth: number): Value {
    if (this.peek() !== Char.Colon) throw this.expected("':'");
    this.at++;
    return this.value(depth);
  }

  /** Passes an opening bracket, and tells whether an item follows. */
  private open(depth: number, closer: Char): boolean {
    if (depth > MAX_DATA_DEPTH) {
      throw new Fault('RangeError', this.error(`data is nested more than ${MAX_DATA_DEPTH} levels deep`).message);
    }
    countGrowth();
    this.at++;
    return !this.skip(closer);
  }

  /** Passes what follows an item, and tells whether another comes. */
  private next(closer: Char): boolean {
    if (this.skip(Char.Comma)) return !(this.relaxed && this.skip(closer));
    if (this.skip(closer)) return false;
    throw this.expected(`',' or '${String.fromCharCode(closer)}'`);
  }

  private skip(char: Char): boolean {
    if (this.peek() !== char) return false;
    this.at++;
    return true;
  }
}
