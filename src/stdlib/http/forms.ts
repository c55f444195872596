// Reads query strings, cookies, and the two encodings of a form.

import { Bytes } from '../../vm/values/bytes';
import { Dict } from '../../vm/values/dict';
import { textOfBytes } from '../../vm/values/text';
import { UNKNOWN_TYPE } from '../mime/types';
import { decodeLeniently } from '../url/escapes';
import { BadRequest } from './failures';
import { cut, essenceOf, parametersOf, readHeaders } from './headers';
import { STATUS } from './status';

export const URL_ENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

const MAX_FIELDS = 10_000;
const MAX_PART_HEAD = 16 << 10;

function checkFieldCount(count: number): void {
  if (count > MAX_FIELDS) throw new BadRequest(STATUS.PAYLOAD_TOO_LARGE, `a form may have ${MAX_FIELDS} fields`);
}

function decodeField(text: string): string {
  return decodeLeniently(text.replaceAll('+', ' '));
}

/** A name without `=` has the value nil. Of several with one name, the last counts. */
export function decodeQuery(text: string): Dict {
  const pairs = text.split('&', MAX_FIELDS + 1);
  checkFieldCount(pairs.length);
  const fields = new Dict();
  for (const pair of pairs) {
    const [name, value] = cut(pair, '=');
    if (pair !== '') fields.set(decodeField(name), value === undefined ? null : decodeField(value));
  }
  return fields;
}

/** A browser sends the most specific of two cookies with one name first. */
export function decodeCookies(header: string): Dict {
  const cookies = new Dict();
  for (const pair of header.split(';')) {
    const [name, value] = cut(pair.trim(), '=');
    if (name !== '' && !cookies.has(name)) cookies.set(name, value ?? null);
  }
  return cookies;
}

function malformed(problem: string): BadRequest {
  return new BadRequest(STATUS.BAD_REQUEST, `the multipart form ${problem}`);
}

/** Each part, from the line break that ends its boundary's line. */
function* partsOf(body: Buffer, boundary: string): Generator<Buffer> {
  const delimiter = Buffer.from(`\r\n--${boundary}`);
  const opening = body.indexOf(delimiter.subarray(2));
  if (opening < 0) throw malformed('lacks its boundary');
  for (let start = opening + delimiter.length - 2; body.toString('latin1', start, start + 2) !== '--';) {
    const end = body.indexOf(delimiter, start);
    if (end < 0) throw malformed('is cut short');
    yield body.subarray(start, end);
    start = end + delimiter.length;
  }
}

/** A part that has a file name or a type of its own counts as a file. */
export function decodeMultipart(data: Uint8Array, contentType: string): { fields: Dict; files: Dict } {
  const boundary = parametersOf(contentType).get('boundary');
  if (!boundary) throw malformed('names no boundary');
  const [fields, files] = [new Dict(), new Dict()];
  let count = 0;
  for (const part of partsOf(Buffer.from(data.buffer, data.byteOffset, data.length), boundary)) {
    checkFieldCount(++count);
    const headEnd = part.subarray(0, MAX_PART_HEAD).indexOf('\r\n\r\n');
    const headers = readHeaders(textOfBytes(part.subarray(0, Math.max(0, headEnd))).split('\r\n'));
    const header = (wanted: string): string | undefined => headers.find(([name]) => name.toLowerCase() === wanted)?.[1];
    const [disposition = '', type] = [header('content-disposition'), header('content-type')];
    const labels = parametersOf(disposition);
    const [name, filename] = [labels.get('name'), labels.get('filename')];
    if (essenceOf(disposition) !== 'form-data' || name === undefined) throw malformed('has a part without a name');
    const content = part.subarray(headEnd + 4);
    if (type === undefined && filename === undefined) {
      fields.set(name, textOfBytes(content));
    } else {
      const mime = type ?? UNKNOWN_TYPE;
      files.set(name, Dict.of({ mime, content: Bytes.copyOf(content), size: content.length, name, filename }));
    }
  }
  return { fields, files };
}
