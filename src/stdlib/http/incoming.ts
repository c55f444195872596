// Fills an HttpRequest from a message that has arrived.

import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { textOfBytes } from '../../vm/values/text';
import type { Value } from '../../vm/values/value';
import { cut } from '../curl/header-text';
import { decodeJson } from '../json/decode';
import { BadRequest } from './failures';
import { decodeCookies, decodeQuery, MULTIPART, URL_ENCODED } from './forms';
import { essenceOf, isJsonType } from './headers';
import { decodeMultipart } from './multipart';
import { STATUS } from './status';

export interface Incoming {
  readonly method: string;
  readonly target: string;
  readonly version: string;
  /** With names in lower case. */
  readonly headers: Dict;
  /** The headers' names as they were sent, which `http_curl` keeps. */
  readonly names: readonly string[];
  readonly body: Uint8Array;
}

/** A request to a proxy names the whole URL, and then `Host` does not count (RFC 9112, 3.2.2). */
const ORIGIN = /^https?:\/\/(?:[^/?]*@)?([^/?]*)/i;

function hostOf(path: string, headers: Dict): string {
  const forwarded = headers.get('x-forwarded-host');
  if (forwarded !== undefined) return cut(display(forwarded), ',')[0].trim();
  return (ORIGIN.exec(path)?.[1] ?? display(headers.get('host'))).replace(/:\d*$/, '');
}

function decodeJsonBody(body: Uint8Array): Value {
  try {
    return decodeJson(textOfBytes(body));
  } catch (error) {
    throw error instanceof Fault ? new BadRequest(STATUS.BAD_REQUEST, `the body is not JSON: ${error.message}`) : error;
  }
}

function storeBody(request: Instance, contentType: string, body: Uint8Array): void {
  const raw = new Bytes(body);
  const type = essenceOf(contentType);
  edit(request).$raw_body = raw;
  if (type === URL_ENCODED) {
    ({ last: edit(request).$body, all: edit(request).$all_fields } = decodeQuery(textOfBytes(body)));
  } else if (isJsonType(type)) {
    if (body.length > 0) edit(request).$body = decodeJsonBody(body);
  } else if (type === MULTIPART) {
    if (body.length === 0) return;
    const { fields, files } = decodeMultipart(body, contentType);
    ({ last: edit(request).$body, all: edit(request).$all_fields } = fields);
    ({ last: edit(request).$files, all: edit(request).$all_files } = files);
  } else {
    edit(request).$body = raw;
  }
}

/** The request's dictionaries must be empty. Throws a BadRequest for a body that is not what its type says. */
export function storeIncoming(request: Instance, { method, target, version, headers, names, body }: Incoming): void {
  const [path, query] = cut(cut(target, '#')[0], '?');
  const cookies = headers.get('cookie');
  const fields = edit(request);
  fields.$method = method;
  fields.$request_uri = target;
  fields.$path = path.startsWith('/') ? path : path.replace(ORIGIN, '') || '/';
  fields.$http_version = version;
  fields.$headers = headers;
  fields.$host = hostOf(path, headers);
  if (query) ({ last: fields.$queries, all: fields.$all_queries } = decodeQuery(query));
  if (cookies !== undefined) fields.$cookies = decodeCookies(display(cookies));
  storeBody(request, display(headers.get('content-type')), body);
  if (request.$_is_curl === true) edit(request).$headers = respelt(headers, names);
}

function respelt(headers: Dict, names: readonly string[]): Dict {
  const spellings = new Map(names.map((name) => [name.toLowerCase(), name]));
  return Dict.from(Array.from(headers, ([name, value]) => [spellings.get(display(name)) ?? name, value]));
}
