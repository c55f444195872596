// A URL's text and its parts, after RFC 3986, with one habit of the address bar: text that has no scheme and does not
// look like a path starts with a host. Nothing is normalised, so the parts join up to the text that they came from.

import { raise } from '../../vm/exceptions';
import { charAtOffset } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';
import { unpadded } from '../core/string';
import { UrlMalformedException } from './module';

/** An absent part is empty. */
export interface UrlParts {
  scheme: string;
  username: string;
  password: string;
  /** Without the brackets of an IPv6 address. */
  host: string;
  port: string;
  /** As written, so empty in `http://host?query`. */
  path: string;
  query: string;
  hash: string;
  /** Whether `//` comes before the host. */
  hasSlash: boolean;
}

const MAX_PORT = 65535;
const SCHEME = /^[a-z][a-z\d+.-]*$/i;
const NEEDS_HOST = /^(https?|ftp|wss?)$/i;
/** Schemes whose path may look like a port, or like a password and a host. */
const HAS_NO_AUTHORITY =
  /^(acct|callto|cid|data|fax|file|geo|im|jar|javascript|mid|news|pres|sips?|sms|tag|urn|xmpp)$/i;
const BARRED_FROM_HOST = /[\p{Cc} "<>[\\\]^`{|}]/u;

/** These name an address with no `//` before it. */
export function isSimpleScheme(scheme: string): boolean {
  return /^(mailto|tel)$/i.test(scheme);
}

export function isIpv4(host: string): boolean {
  const octets = host.split('.', 5);
  return octets.length === 4 && octets.every((octet) => /^(0|[1-9]\d{0,2})$/.test(octet) && Number(octet) < 256);
}

export function isIpv6(host: string): boolean {
  const address = host.replace(/%[\w.~-]+$/, '');
  const last = address.lastIndexOf(':') + 1;
  const halves = (isIpv4(address.slice(last)) ? `${address.slice(0, last)}0:0` : address).split('::', 3);
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':', 9)));
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

export function malformed(vm: Vm, problem: string, text: string, offset: number): unknown {
  return raise(vm, vm.construct(UrlMalformedException, `${problem} at index ${charAtOffset(text, offset)}`));
}

/** Raises in strict mode, and otherwise lets the reading go on. */
type Complain = (problem: string, offset: number) => void;

function cut(text: string, separator: string): [before: string, after: string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

function readHost(text: string, offset: number, complain: Complain): [host: string, port: string] {
  const bracketed = /^\[([^\]]*)\](?::(.*))?$/s.exec(text);
  const [host, port = ''] = bracketed === null ? cut(text, ':') : [bracketed[1], bracketed.at(2)];
  if (text.startsWith('[')) {
    if (!isIpv6(host)) complain('invalid IPv6 address', offset);
  } else {
    const barred = host.search(BARRED_FROM_HOST);
    if (barred >= 0) complain('invalid character in host', offset + barred);
  }
  if (!/^\d*$/.test(port) || Number(port) > MAX_PORT) complain('invalid port', offset + text.length - port.length);
  return [host, port];
}

/** Whether `head:rest` is `host:port` or `user:password@host`, rather than a scheme and its path. */
function startsWithAuthority(head: string, rest: string): boolean {
  if (/^localhost$/i.test(head) || (head.includes('.') && /^\d/.test(rest))) return true;
  const digits = /^\d+(?=\/|$)/.exec(rest)?.[0];
  if (HAS_NO_AUTHORITY.test(head)) return digits !== undefined && Number(digits) <= MAX_PORT;
  return digits === undefined ? /^[^/]*@/.test(rest) : digits.length <= `${MAX_PORT}`.length;
}

/** The scheme, and the offsets between which the authority stands. */
function readStart(text: string, complain: Complain): [scheme: string, hasSlash: boolean, start: number, end: number] {
  const endOf = (start: number, stop: RegExp): number => start + `${text.slice(start)}/`.search(stop);
  const slashes = /^(?:([^:/?#]*):)?\/\//.exec(text);
  if (slashes !== null) {
    const [{ length }, scheme] = [slashes[0], slashes.at(1)];
    if (scheme !== undefined && !SCHEME.test(scheme)) complain('invalid scheme', 0);
    return [scheme ?? '', true, length, endOf(length, /\//)];
  }
  if (/^\.\.?(\/|$)/.test(text)) return ['', false, 0, 0];
  const [head, rest] = cut(text, ':');
  const start = head.length + 1;
  if (start <= text.length && SCHEME.test(head)) {
    if (isSimpleScheme(head)) return [head, false, start, endOf(start, /[/;]/)];
    if (!startsWithAuthority(head, rest)) {
      if (NEEDS_HOST.test(head) || /^\s/.test(rest)) complain('expected //', head.length);
      return [head, false, start, start];
    }
  }
  return ['', false, 0, endOf(0, /\//)];
}

/** With `strict`, raises a `UrlMalformedException` that says what is wrong and where. */
export function parseUrl(vm: Vm, url: string, strict = true): UrlParts {
  const indent = url.length - url.trimStart().length;
  const complain: Complain = (problem, offset) => {
    if (strict) throw malformed(vm, problem, url, indent + offset);
  };
  const [located, hash] = cut(unpadded(url).trim(), '#');
  const [text, query] = cut(located, '?');
  const [scheme, hasSlash, start, end] = readStart(text, complain);
  const authority = text.slice(start, end);
  const hostOffset = authority.lastIndexOf('@') + 1;
  const [username, password] = cut(authority.slice(0, Math.max(0, hostOffset - 1)), ':');
  const [host, port] = readHost(authority.slice(hostOffset), start + hostOffset, complain);
  if (host === '' && (port !== '' || hostOffset > 0 || NEEDS_HOST.test(scheme)))
    complain('missing host', start + hostOffset);
  return { scheme, username, password, host, port, path: text.slice(end), query, hash, hasSlash };
}

function after(mark: string, part: string): string {
  return part === '' ? '' : mark + part;
}

export function formatAuthority({ username, password, host, port }: UrlParts): string {
  const user = username + after(':', password);
  return (user === '' ? '' : `${user}@`) + (host.includes(':') ? `[${host}]` : host) + after(':', port);
}

export function formatUrl(parts: UrlParts): string {
  const { scheme, host, path, query, hash } = parts;
  const slashes = parts.hasSlash || (scheme !== '' && host !== '' && !isSimpleScheme(scheme)) ? '//' : '';
  const joint = slashes !== '' && /^[^/]/.test(path) ? '/' : '';
  const start = (scheme === '' ? '' : `${scheme}:`) + slashes;
  return start + formatAuthority(parts) + joint + path + after('?', query) + after('#', hash);
}
