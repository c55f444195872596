// An HttpResponse as the worker sends it. Everything is checked here, where a fault can still become a 500.

import { Fault } from '../../../vm/errors';
import { toText } from '../../../vm/operators';
import type { Instance } from '../../../vm/values/class';
import { display } from '../../../vm/values/display';
import { isList } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { bytesOf } from '../../../system/streams/descriptors';
import { checkHeader, headersOf } from '../headers';
import { encodeLocation } from '../locations';
import { bodyOf } from '../response';
import { STATUS } from '../status';
import type { Body, FileSpan, Reply } from './messages';

/** Node writes a string together with the headers, and a short one is cheaper to post than a buffer. */
const MAX_AS_STRING = 8 << 10;
const FRAMING = ['content-length', 'transfer-encoding', 'trailer'];
const LOCATIONS = ['location', 'content-location'];
const NOT_ASCII = /[^ -~]/;

function bytewise(data: Uint8Array): string {
  return Buffer.from(data.buffer, data.byteOffset, data.length).toString('latin1');
}

function statusOf({ $status: status }: Instance): number {
  if (typeof status === 'number' && Number.isInteger(status) && status >= 200 && status <= 999) return status;
  throw new Fault('ValueError', `the status of a response must be a number from 200 to 999, not ${display(status)}`);
}

export function replyOf(vm: Vm, id: number, method: string, response: Instance, file?: FileSpan): Reply {
  const status = statusOf(response);
  const data = status === STATUS.RESET_CONTENT ? new Uint8Array(0) : bodyOf(response);
  const length = file?.length ?? data.length;
  const mayHaveBody = status !== STATUS.NO_CONTENT && status !== STATUS.NOT_MODIFIED;
  const headers = headersOf(vm, response.$headers);
  // A wrong length would make the rest of the body pass for the next response.
  const stated = method === 'HEAD' && length === 0 ? headers.get('content-length') : undefined;
  for (const name of FRAMING) headers.delete(name);
  if (mayHaveBody) headers.set('content-length', stated ?? [['Content-Length', `${length}`]]);
  const lines: string[] = [];
  const add = (name: string, value: string): void =>
    void lines.push(name, NOT_ASCII.test(value) ? bytewise(bytesOf(value)) : value);
  for (const [key, group] of headers)
    for (const [name, value] of group) add(name, LOCATIONS.includes(key) ? encodeLocation(value) : value);
  if (isList(response.$cookies))
    for (const cookie of response.$cookies) add(...checkHeader('Set-Cookie', toText(vm, cookie)));
  let body: Body = '';
  if (mayHaveBody && method !== 'HEAD')
    body = file ?? (length <= MAX_AS_STRING ? bytewise(data) : new Uint8Array(data));
  return ['reply', id, status, lines, body];
}
