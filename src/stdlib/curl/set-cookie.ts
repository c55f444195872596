// Reads a cookie in the form of a `Set-Cookie` header, by libcurl's rules.

import { cut, trimBlanks } from './header-text';

export interface SetCookie {
  readonly name: string;
  readonly value: string;
  /** By name in lower case, in the order given. Of two with one name the last counts, and a flag is empty. */
  readonly attributes: ReadonlyMap<string, string>;
}

const MAX_NAME_AND_VALUE = 4096;
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x1f\x7f]/;

function pairOf(text: string): [name: string, value?: string] {
  const [name, value] = cut(text, '=');
  return value === undefined ? [trimBlanks(name)] : [trimBlanks(name), trimBlanks(value)];
}

/** A name with one of these prefixes promises some attributes. */
function keepsPromise({ name, attributes }: SetCookie): boolean {
  if (!/^__(Secure|Host)-/i.test(name)) return true;
  const isForOneHost = attributes.get('path') === '/' && !attributes.get('domain');
  return attributes.has('secure') && (isForOneHost || !/^__Host-/i.test(name));
}

/** Nothing for one that libcurl would refuse. */
export function readSetCookie(header: string): SetCookie | undefined {
  const [[name, value], ...rest] = header
    .split(/[\r\n]/)[0]
    .split(';')
    .map(pairOf);
  if (name === '' || value === undefined || CONTROL.test(name + value)) return undefined;
  const cookie = { name, value, attributes: new Map(rest.map(([key, text = '']) => [key.toLowerCase(), text])) };
  return Buffer.byteLength(name + value) <= MAX_NAME_AND_VALUE && keepsPromise(cookie) ? cookie : undefined;
}
