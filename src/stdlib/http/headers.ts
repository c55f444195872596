// Header fields: reading them from text, and making sure that none that we send can end its line early.

import { Fault } from '../../vm/errors';
import { toText } from '../../vm/operators';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { cut, trimBlanks } from '../curl/header-text';

export type Header = readonly [name: string, value: string];

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\n-\x1f\x7f]/;
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:\\"(?!\s*$)|[^"])*)"|([^;]*))/g;

export function checkToken(text: string, what: string): string {
  if (TOKEN.test(text)) return text;
  throw new Fault('ValueError', `${JSON.stringify(text)} cannot be ${what}`);
}

export function checkHeader(name: string, value: string): Header {
  checkToken(name, 'the name of a header');
  if (!CONTROL.test(value)) return [name, value];
  throw new Fault('ValueError', `the header ${name} cannot contain a line break or another control character`);
}

/** A list gives the header once for each item, and nil leaves it out. Of names that differ only in case, the last counts. */
export function headersOf(vm: Vm, fields: Value): Map<string, Header[]> {
  const headers = new Map<string, Header[]>();
  if (!(fields instanceof Dict)) return headers;
  const values = fields.values();
  fields.keys().forEach((key, index) => {
    const [name, value] = [display(key), values[index]];
    const items = isList(value) ? value : value === null ? [] : [value];
    headers.set(
      name.toLowerCase(),
      items.map((item) => checkHeader(name, toText(vm, item))),
    );
  });
  return headers;
}

/** A line that starts with a blank continues the one before. Others that are not `name: value` are skipped. */
export function readHeaders(lines: readonly string[]): Header[] {
  const headers: [string, string][] = [];
  for (const line of lines) {
    const [[name, value], last] = [cut(line, ':'), headers.at(-1)];
    if (last !== undefined && /^[ \t]/.test(line)) last[1] = trimBlanks(`${last[1]} ${trimBlanks(line)}`);
    else if (value !== undefined) headers.push([name, trimBlanks(value)]);
  }
  return headers;
}

/** Of the first header with that name, which is given in lower case. */
export function valueOf(headers: readonly Header[], wanted: string): string | undefined {
  return headers.find(([name]) => name.toLowerCase() === wanted)?.[1];
}

/** A header that comes again adds to its value. */
export function addHeader(fields: Dict, name: string, value: string): void {
  const earlier = fields.get(name);
  fields.set(name, earlier === undefined ? value : `${display(earlier)}${name === 'cookie' ? ';' : ','} ${value}`);
}

/** `text/html` of `Text/HTML; charset=utf-8`. */
export function essenceOf(value: string): string {
  return cut(value, ';')[0].trim().toLowerCase();
}

export function isJsonType(essence: string): boolean {
  return essence === 'application/json' || essence.endsWith('+json');
}

export function parametersOf(value: string): Map<string, string> {
  const pairs = Array.from(value.matchAll(PARAMETER), (match) => {
    const text = match.at(2)?.replaceAll('\\"', '"') ?? match[3].trim();
    return [match[1].toLowerCase(), text] as const;
  });
  return new Map(pairs);
}
