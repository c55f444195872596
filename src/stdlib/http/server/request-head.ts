// What RFC 9112 has a server refuse from the head of a request alone, and Node's parser lets through.

import type { IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';

/** A name, which may be empty, or an address in brackets; then perhaps a port. */
const HOST =
  /^(?:(?:[\w.~!$&'()*+,;=-]|%[\da-f]{2})*|\[v[\da-f]+\.[\w.~!$&'()*+,;=:-]+\]|\[([\da-f:.]+)(?:%25[\w.~-]+)?\])(?::\d*)?$/i;

function isHost(value: string): boolean {
  const match = HOST.exec(value);
  const address = match?.at(1);
  return match !== null && (address === undefined || isIPv6(address));
}

function hasOneHost({ rawHeaders, httpVersion }: IncomingMessage): boolean {
  const hosts = rawHeaders.filter((_, at) => at % 2 === 1 && /^host$/i.test(rawHeaders[at - 1]));
  return hosts.length === 0 ? httpVersion !== '1.1' : hosts.length === 1 && isHost(hosts[0]);
}

/** Nothing if the request may go on. */
export function statusForHead(request: IncomingMessage): number | undefined {
  if (request.httpVersionMajor > 1) return 505;
  if (!hasOneHost(request)) return 400;
  const codings = request.headers['transfer-encoding'];
  if (codings === undefined) return undefined;
  if (request.httpVersion !== '1.1' || !/chunked$/i.test(codings)) return 400;
  // Node undoes only the chunking, so a handler would get the body still packed.
  return /^[\s,]*chunked$/i.test(codings) ? undefined : 501;
}
