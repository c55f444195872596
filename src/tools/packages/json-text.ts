// A JSON object as someone saved it. An edit changes one member and leaves all other text alone.
// Comments and trailing commas pass, as they do in C Blade.

import { getNodeValue, parseTree, printParseErrorCode } from 'jsonc-parser/lib/esm/main.js';
import type { Node, ParseError } from 'jsonc-parser/lib/esm/main.js';
import { decodeText, encodingOf } from '../../lexer/decode';
import { decodeUtf8, encodeUtf8 } from '../../vm/values/utf8';
import { problem } from './problems';

export type Fields = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

/** A null counts as nothing. */
export function textAt(fields: Fields, key: string): string | undefined {
  const value = fields[key] ?? undefined;
  if (value === undefined || typeof value === 'string') return value;
  throw problem(`"${key}" must be text in quotes`);
}

export const jsonBytes = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value, undefined, 2)}\n`);

function treeOf(text: string): Node {
  const errors: ParseError[] = [];
  const tree = parseTree(text.replace(/^\ufeff/, ' '), errors, { allowTrailingComma: true });
  const first = errors.at(0);
  if (first !== undefined) {
    const line = text.slice(0, first.offset).split(/\r\n?|\n/).length;
    const words = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
    throw problem(`line ${line} is not JSON: ${words.toLowerCase()}`);
  }
  if (tree?.type !== 'object') throw problem('it must hold a JSON object');
  return tree;
}

const endOf = ({ offset, length }: Node): number => offset + length;

/** Of two with one key, the last counts. */
const memberOf = (object: Node | undefined, key: string): Node | undefined =>
  object?.children?.findLast((member) => member.children?.[0].value === key);

const valueOf = (object: Node | undefined, key: string): Node | undefined => memberOf(object, key)?.children?.[1];

export class JsonText {
  readonly fields: Fields;
  private readonly tree: Node;

  private constructor(private readonly text: string) {
    try {
      this.tree = treeOf(text);
      this.fields = getNodeValue(this.tree) as Fields;
    } catch (error) {
      throw error instanceof RangeError ? problem('it is nested too deeply') : error;
    }
  }

  /** Bytes that are not UTF-8 survive. UTF-16, which nyssa cannot read, does not. */
  static of(bytes: Uint8Array): JsonText {
    return new JsonText(encodingOf(bytes) === 'utf-8' ? decodeUtf8(bytes) : decodeText(bytes));
  }

  get bytes(): Buffer {
    return Buffer.from(encodeUtf8(this.text));
  }

  /** Sets a member of the whole, or of its member `section`. */
  with(key: string, value: unknown, section?: string): JsonText {
    const object = section === undefined ? this.tree : valueOf(this.tree, section);
    if (object === undefined) throw problem(`it has no "${section ?? ''}"`);
    const [old, json] = [valueOf(object, key), JSON.stringify(value)];
    if (old !== undefined) return this.spliced(old.offset, endOf(old), json);
    return this.appended(object, `${JSON.stringify(key)}: ${json}`);
  }

  /** Puts a value at the start of the list `section`. */
  withFirst(value: unknown, section: string): JsonText {
    const list = valueOf(this.tree, section);
    if (list === undefined) throw problem(`it has no "${section}"`);
    const [first, json] = [list.children?.at(0), JSON.stringify(value)];
    if (first === undefined) return this.appended(list, json);
    return this.spliced(first.offset, first.offset, `${json},${this.gapBefore(first)}`);
  }

  without(key: string, section: string): JsonText {
    const object = valueOf(this.tree, section);
    const member = memberOf(object, key);
    if (object?.children === undefined || member === undefined) return this;
    const index = object.children.indexOf(member);
    const [previous, next] = [object.children.slice(0, index).at(-1), object.children.at(index + 1)];
    if (next !== undefined) return this.spliced(member.offset, next.offset, '').without(key, section);
    if (previous !== undefined) return this.spliced(endOf(previous), endOf(member), '').without(key, section);
    return this.spliced(object.offset, endOf(object), '{}');
  }

  private spliced(start: number, end: number, text: string): JsonText {
    return new JsonText(this.text.slice(0, start) + text + this.text.slice(end));
  }

  /** The line break and indentation, or else a space. */
  private gapBefore({ offset }: Node): string {
    const before = this.text.slice(0, offset);
    return /(\r\n?|\n)[ \t]*$/.exec(before.slice(before.trimEnd().length))?.[0] ?? ' ';
  }

  private appended(container: Node, item: string): JsonText {
    const last = container.children?.at(-1);
    if (last !== undefined) return this.spliced(endOf(last), endOf(last), `,${this.gapBefore(last)}${item}`);
    const gap = container.parent === undefined ? '\n' : this.gapBefore(container.parent);
    const inside = gap === ' ' ? item : `${gap}${gap.replace(/[\r\n]/g, '') || '  '}${item}${gap}`;
    const end = endOf(container) - 1;
    return this.spliced(this.text.slice(0, end).trimEnd().length, end, inside);
  }
}
