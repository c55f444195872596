// Reads query strings, URL-encoded forms and cookies.

import { Dict } from '../../vm/values/dict';
import { appendItem } from '../../vm/values/list';
import { isList, type Value } from '../../vm/values/value';
import { cut, trimBlanks } from '../curl/header-text';
import { decodeLeniently } from '../url/escapes';
import { BadRequest } from './failures';
import { STATUS } from './status';

export const URL_ENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

const MAX_FIELDS = 10_000;

/** Named values, of which several may have one name. */
export class Fields {
  /** The last value of each name. */
  readonly last = new Dict();
  /** A list of the values of each name, in the order that they came. */
  readonly all = new Dict();

  add(name: string, value: Value): void {
    const earlier = this.all.get(name);
    if (isList(earlier)) appendItem(earlier, value);
    else this.all.set(name, [value]);
    this.last.set(name, value);
  }
}

export function checkFieldCount(count: number): void {
  if (count > MAX_FIELDS) throw new BadRequest(STATUS.PAYLOAD_TOO_LARGE, `a form may have ${MAX_FIELDS} fields`);
}

function decodeField(text: string): string {
  return decodeLeniently(text.replaceAll('+', ' '));
}

/** A name without `=` has the value nil. */
export function decodeQuery(text: string): Fields {
  const pairs = text.split('&', MAX_FIELDS + 1);
  checkFieldCount(pairs.length);
  const fields = new Fields();
  for (const pair of pairs) {
    const [name, value] = cut(pair, '=');
    if (pair !== '') fields.add(decodeField(name), value === undefined ? null : decodeField(value));
  }
  return fields;
}

/** A browser sends the most specific of two cookies with one name first. */
export function decodeCookies(header: string): Dict {
  const cookies = new Dict();
  for (const pair of header.split(';')) {
    const [name, value] = cut(trimBlanks(pair), '=');
    if (name !== '' && !cookies.has(name)) cookies.set(name, value ?? null);
  }
  return cookies;
}
