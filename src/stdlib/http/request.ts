import { any, dict, string } from '../../vm/declare/params';
import { stringify, toText } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { fieldKey, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { textOfBytes } from '../../vm/values/text';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { Sessions } from '../curl/session';
import { bytesOf } from '../system/descriptors';
import { Url } from '../url';
import { exchange } from './client/exchange';
import { payload } from './client/payload';
import { BadRequest } from './failures';
import { addHeader, readHeaders } from './headers';
import { storeIncoming } from './incoming';
import { HttpRequest } from './module';
import { definePrinting, fieldsOf } from './printing';

const REQUEST_LINE = /^(\S+) (\S+) HTTP\/(\S+)$/i;

/** The body so far, and what the client still has to send of it. */
function wholeBody(vm: Vm, start: Uint8Array, length: number, client: Value): Uint8Array {
  const body = Bytes.copyOf(start);
  while (client !== null && body.length < length) {
    const more = vm.invoke(client, 'read', length - body.length);
    const data = more instanceof Bytes ? more.view : bytesOf(stringify(vm, more));
    if (data.length === 0) break;
    body.append(data);
  }
  return body.view;
}

function parse(vm: Vm, request: Instance, raw: Buffer, client: Value): boolean {
  for (const name of ['headers', 'queries', 'cookies', 'body', 'files']) request[fieldKey(name)] = new Dict();
  const peer = client === null ? null : vm.invoke(client, 'info');
  if (peer instanceof Dict) [request.$ip, request.$ipv6] = [peer.get('address') ?? null, peer.get('ipv6') ?? null];
  const headEnd = raw.includes('\r\n\r\n') ? raw.indexOf('\r\n\r\n') : raw.length;
  const [first, ...lines] = textOfBytes(raw.subarray(0, headEnd)).trim().split('\r\n');
  const match = REQUEST_LINE.exec(first);
  if (match === null) return false;
  const [, method, target, version] = match;
  const headers = new Dict();
  for (const [name, value] of readHeaders(lines)) addHeader(headers, name.toLowerCase(), value);
  const body = wholeBody(vm, raw.subarray(headEnd + 4), Number(headers.get('content-length')), client);
  try {
    storeIncoming(request, { method, target, version, headers, body });
    return true;
  } catch (error) {
    if (error instanceof BadRequest) return false;
    throw error;
  }
}

const PARSED = "var r = http.HttpRequest(); r.parse('GET /a?b=1 HTTP/1.1\\r\\nHost: h:80\\r\\n\\r\\n'); ";

HttpRequest.define('parse', {
  doc:
    'Fills the fields from the text of a request, and tells whether it was well formed. ' +
    'Given the socket that it came from, it reads the rest of the body from there.',
  params: [string('raw_data').refusing('raw_data must be string'), any('client')],
  example: [`${PARSED}[r.path, r.queries, r.host]`, '[/a, {b: 1}, h]'],
  run: (self, raw, client, vm) => parse(vm, self, Buffer.from(bytesOf(raw)), client ?? null),
});

HttpRequest.define('send', {
  doc: "Sends the request with its own `cookies` and `files`, and its own `headers` unless others are given. `options` has the names of `HttpClient`'s fields.",
  params: [
    Url.param('uri').refusing('uri must be an instance of Url'),
    string('method').refusing('method must be string'),
    payload,
    dict('headers').optional().refusing('headers must be a dictionary'),
    dict('options').optional().refusing('options must be a dictionary'),
  ],
  run: (self, uri, method, data, headers, options, vm) =>
    exchange(vm, self, {
      url: toText(vm, vm.invoke(uri, 'absolute_url')),
      method,
      data,
      headers: headers?.length ? headers : self.$headers,
      cookies: self.$cookies,
      files: self.$files,
      setting: (name) => options?.get(name) ?? (name === 'auth_method' ? self.$auth_method : undefined),
    }),
});

HttpRequest.define('close', {
  doc: 'Closes the connection that `send` has kept open.',
  run: (self, vm) => vm.service(Sessions).take(self)?.drop(),
});

const SHOWN = ['request_uri', 'path', 'method', 'host', 'ip', 'headers', 'queries', 'cookies', 'body'];

HttpRequest.define('to_dict', {
  doc: 'A dictionary of the main fields.',
  example: [`${PARSED}r.to_dict().request_uri`, '/a?b=1'],
  run: (self) => fieldsOf(self, SHOWN),
});

definePrinting(HttpRequest, {
  text: {
    doc: 'Shows the method and the path.',
    example: [`${PARSED}r.to_string()`, '<HttpRequest method=GET, path=/a>'],
    run: (self, vm) => `<HttpRequest method=${stringify(vm, self.$method)}, path=${stringify(vm, self.$path)}>`,
  },
  json: {
    doc: 'A dictionary of the main fields, with the body as `to_string` gives it.',
    run: (self, vm) => Dict.from([...fieldsOf(self, SHOWN), ['body', toText(vm, self.$body)]]),
  },
});
