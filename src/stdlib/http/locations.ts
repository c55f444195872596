// URLs as they go on the wire: in ASCII, with only the characters that RFC 3986 allows.

import type url from 'node:url';
import { encodeComponent } from '../url/escapes';

/** Square brackets stay, as browsers leave them. So do line breaks and their like, for whoever checks to refuse. */
const NOT_ALLOWED = /[\t "#<>\\^`{|}\u0080-\uffff]+|%(?![\da-f]{2})/gi;
const PARTS = /^(?:((?:[a-z][a-z\d+.-]*:)?\/\/)([^/?#]*@)?([^/?#]*))?([^#]*)(?:#(.*))?$/is;
const NOT_ASCII = /[\u0080-\uffff]/;

function escaped(text: string): string {
  return text.replace(NOT_ALLOWED, encodeComponent);
}

/** A name that is not ASCII is spelt in Punycode. The `%` of an IPv6 zone is no escape. */
function asciiHost(host: string): string {
  if (host.startsWith('[')) return host;
  if (!NOT_ASCII.test(host)) return escaped(host);
  const { domainToASCII } = require('node:url') as typeof url;
  return host.replace(/^[^:]*/, (name) => domainToASCII(name) || escaped(name));
}

/** Takes a whole URL or a relative one, and leaves alone what is already encoded. */
export function encodeLocation(location: string): string {
  const parts: readonly (string | undefined)[] = PARTS.exec(location) ?? [];
  const [, scheme = '', login = '', host = '', rest = '', fragment] = parts;
  return (
    scheme + escaped(login) + asciiHost(host) + escaped(rest) + (fragment === undefined ? '' : `#${escaped(fragment)}`)
  );
}

/** One spelling for a path, whether it was encoded or not and in either case of hexadecimal. Nothing is decoded. */
export function normalPath(path: string): string {
  if (/^[\w/.-]*$/.test(path)) return path;
  return escaped(path).replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());
}

export function parsedUrl(location: string, base?: string): URL | undefined {
  return URL.canParse(location, base) ? new URL(location, base) : undefined;
}
