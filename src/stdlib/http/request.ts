import { any, dict, string } from '../../vm/declare/params';
import { stringify, toText } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { edit, fieldKey, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { textOfBytes } from '../../vm/values/text';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { Sessions } from '../curl/session';
import { bytesOf } from '../../system/streams/descriptors';
import { Url } from '../url';
import { exchange } from './client/exchange';
import { payload, type Data } from './client/payload';
import { BadRequest } from './failures';
import { addHeader, readHeaders } from './headers';
import { storeIncoming } from './incoming';
import { HttpRequest } from './module';
import { definePrinting, fieldsOf } from './printing';

const DICTIONARIES = ['headers', 'queries', 'cookies', 'body', 'files', 'all_queries', 'all_fields', 'all_files'];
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
  for (const name of DICTIONARIES) edit(request)[fieldKey(name)] = new Dict();
  const peer = client === null ? null : vm.invoke(client, 'info');
  if (peer instanceof Dict)
    [edit(request).$ip, edit(request).$ipv6] = [peer.get('address') ?? null, peer.get('ipv6') ?? null];
  const headEnd = raw.includes('\r\n\r\n') ? raw.indexOf('\r\n\r\n') : raw.length;
  const [first, ...lines] = textOfBytes(raw.subarray(0, headEnd)).trim().split('\r\n');
  const match = REQUEST_LINE.exec(first);
  if (match === null) return false;
  const [, method, target, version] = match;
  const [sent, headers] = [readHeaders(lines), new Dict()];
  for (const [name, value] of sent) addHeader(headers, name.toLowerCase(), value);
  const body = wholeBody(vm, raw.subarray(headEnd + 4), Number(headers.get('content-length')), client);
  try {
    storeIncoming(request, { method, target, version, headers, names: sent.map(([name]) => name), body });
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

export const TARGET = [
  Url.param('uri').refusing('uri must be an instance of Url'),
  string('method').refusing('method must be string'),
  payload,
] as const;
export const optionsParam = dict('options').optional().refusing('options must be a dictionary');

export function send(
  vm: Vm,
  request: Instance,
  uri: Value,
  method: string,
  data: Data,
  options?: Dict,
  headers?: Dict,
): Instance {
  return exchange(vm, request, {
    url: toText(vm, vm.invoke(uri, 'absolute_url')),
    method,
    data,
    headers: headers?.length ? headers : request.$headers,
    cookies: request.$cookies,
    files: request.$files,
    setting: (name) => options?.get(name) ?? (name === 'auth_method' ? request.$auth_method : undefined),
  });
}

HttpRequest.define('send', {
  doc: "Sends the request with its own `cookies` and `files`, and its own `headers` unless others are given. `options` has the names of `HttpClient`'s fields.",
  params: [...TARGET, dict('headers').optional().refusing('headers must be a dictionary'), optionsParam],
  run: (self, uri, method, data, headers, options, vm) => send(vm, self, uri, method, data, options, headers),
});

HttpRequest.define('close', {
  doc: 'Closes the connection that `send` has kept open.',
  run: (self, vm) => vm.service(Sessions).take(self)?.drop(),
});

const SHOWN = ['request_uri', 'path', 'method', 'host', 'ip', 'headers', 'queries', 'cookies', 'body'];

HttpRequest.define('to_dict', {
  doc: 'A dictionary of the main fields.',
  example: [`${PARSED}r.to_dict().request_uri`, '/a?b=1'],
  run: (self) => fieldsOf(self, SHOWN.toSpliced(SHOWN.indexOf('ip') + 1, 0, 'ipv6')),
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
