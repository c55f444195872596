// Where a redirect leads, and what of the request goes there (RFC 9110, 15.4).
// We follow these rather than libcurl, which keeps a PUT or DELETE after a 303 and loses the last response at its limit.

import { cut } from '../../curl/header-text';
import { valueOf, type Header } from '../headers';
import { encodeLocation, parsedUrl } from '../locations';
import { STATUS } from '../status';
import { survivingCookies } from './cookies';
import type { Hop } from './hop';

const REDIRECTS: readonly number[] = [301, 302, 303, 307, 308];
/** These are meant for one server alone, as are the caller's cookies. */
const PRIVATE_HEADERS = ['authorization', 'host'];
const ABOUT_THE_BODY = /^(content-(type|encoding|language|location|range|digest|md5)|digest|transfer-encoding|expect)$/;

export function originOf(url: string): string {
  const origin = url.replace(/^(\w+:\/\/)(?:[^/?#]*@)?([^/?#]*).*$/s, '$1$2').toLowerCase();
  return origin.replace(origin.startsWith('https:') ? /:443$/ : /:80$/, '');
}

/** A location with no fragment keeps that of the request. One that is no URL is left for libcurl to refuse. */
function resolve(location: string, base: string): string {
  const encoded = encodeLocation(location);
  const isRelative = !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(encoded);
  // libcurl takes some hosts that Node does not, such as an IPv6 address with a zone.
  const [start] = /^\w+:\/\/[^/?#]*/.exec(base) ?? [''];
  const standIn = 'http://host';
  const url = isRelative
    ? start + new URL(encoded, standIn + base.slice(start.length)).href.slice(standIn.length)
    : (parsedUrl(encoded, base)?.href ?? encoded);
  const [, fragment] = cut(base, '#');
  return fragment === undefined || url.includes('#') ? url : `${url}#${fragment}`;
}

/** As browsers do it. Nothing if the response is no redirect. */
export function nextHop(hop: Hop, status: number, received: readonly Header[]): Hop | undefined {
  const location = valueOf(received, 'location');
  if (!location || !REDIRECTS.includes(status)) return undefined;
  const url = resolve(location, hop.url);
  const isSameServer = originOf(url) === originOf(hop.url);
  const cookies = isSameServer ? survivingCookies(hop.cookies, received, hop.url, url) : [];
  const becomesGet =
    status === STATUS.SEE_OTHER ? hop.method !== 'HEAD' : status <= STATUS.FOUND && hop.method === 'POST';
  const staysBehind = (name: string): boolean =>
    (!isSameServer && PRIVATE_HEADERS.includes(name)) || (becomesGet && ABOUT_THE_BODY.test(name));
  const headers = new Map([...hop.headers].filter(([name]) => !staysBehind(name)));
  return becomesGet ? { url, method: 'GET', headers, cookies, payload: undefined } : { ...hop, url, headers, cookies };
}
