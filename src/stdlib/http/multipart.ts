// Reads a multipart form (RFC 7578).

import { Bytes } from '../../vm/values/bytes';
import { Dict } from '../../vm/values/dict';
import { admit, textOfBytes } from '../../vm/values/text';
import { bufferOf } from '../../system/binary';
import { UNKNOWN_TYPE } from '../mime/types';
import { BadRequest } from './failures';
import { checkFieldCount, Fields, URL_ENCODED } from './forms';
import { essenceOf, isJsonType, parametersOf, readHeaders, valueOf } from './headers';
import { STATUS } from './status';

const MAX_PART_HEAD = 16 << 10;
/** A form's field of this name gives the charset of the others. */
const CHARSET_FIELD = '_charset_';

interface Part {
  readonly name: string | undefined;
  readonly filename: string | undefined;
  readonly type: string | undefined;
  readonly content: Buffer;
}

function malformed(problem: string): BadRequest {
  return new BadRequest(STATUS.BAD_REQUEST, `the multipart form ${problem}`);
}

/** Each part, from the end of its boundary. */
function* piecesOf(body: Buffer, contentType: string): Generator<Buffer> {
  const boundary = parametersOf(contentType).get('boundary');
  if (!boundary) throw malformed('names no boundary');
  const delimiter = Buffer.from(`\r\n--${boundary}`);
  // A boundary starts a line, and the first line has no break before it.
  const opening = delimiter.subarray(2).equals(body.subarray(0, delimiter.length - 2)) ? -2 : body.indexOf(delimiter);
  if (opening === -1) throw malformed('lacks its boundary');
  for (let start = opening + delimiter.length; body.toString('latin1', start, start + 2) !== '--';) {
    const end = body.indexOf(delimiter, start);
    if (end < 0) throw malformed('is cut short');
    yield body.subarray(start, end);
    start = end + delimiter.length;
  }
}

const byteOf = (hex: string): string => String.fromCharCode(parseInt(hex, 16));

/** A charset that is not known is taken for UTF-8, which loses no byte. */
function textIn(charset: string | undefined, data: Uint8Array): string {
  if (charset === undefined || /^(utf-?8|us-ascii)$/i.test(charset)) return textOfBytes(data);
  try {
    // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
    const decoder = new TextDecoder(charset);
    return admit(decoder.decode(data, { stream: true }) + decoder.decode());
  } catch {
    return textOfBytes(data);
  }
}

function withoutEncoding(content: Buffer, encoding = ''): Buffer {
  if (/^base64$/i.test(encoding)) return Buffer.from(content.toString('latin1'), 'base64');
  if (!/^quoted-printable$/i.test(encoding)) return content;
  const text = content
    .toString('latin1')
    .replace(/=(?:[ \t]*\r\n|([\da-f]{2}))/gi, (_, hex?: string) => (hex ? byteOf(hex) : ''));
  return Buffer.from(text, 'latin1');
}

/** Browsers and curl escape just quotes and line breaks. Some other clients add a `name*` (RFC 8187). */
function labelOf(labels: ReadonlyMap<string, string>, name: string): string | undefined {
  const extended = /^([\w-]+)'[\w-]*'([!-~]*)$/.exec(labels.get(`${name}*`) ?? '');
  if (extended === null) return labels.get(name)?.replace(/%(22|0D|0A)/g, (_, hex: string) => byteOf(hex));
  const bytewise = extended[2].replace(/%([\da-f]{2})/gi, (_, hex: string) => byteOf(hex));
  return textIn(extended[1], Buffer.from(bytewise, 'latin1'));
}

function readPart(piece: Buffer): Part {
  const blankLine = piece.subarray(0, MAX_PART_HEAD).indexOf('\r\n\r\n');
  // A part with no content may end with its headers.
  const isAllHead = piece.length <= MAX_PART_HEAD && piece.toString('latin1', piece.length - 2) === '\r\n';
  if (blankLine < 0 && !isAllHead) throw malformed('has a part whose headers do not end');
  const headEnd = blankLine < 0 ? piece.length : blankLine;
  const headers = readHeaders(textOfBytes(piece.subarray(0, headEnd)).split('\r\n'));
  const disposition = valueOf(headers, 'content-disposition') ?? '';
  const labels = parametersOf(disposition);
  return {
    name: essenceOf(disposition) === 'form-data' ? labelOf(labels, 'name') : undefined,
    filename: labelOf(labels, 'filename'),
    type: valueOf(headers, 'content-type'),
    content: withoutEncoding(piece.subarray(headEnd + 4), valueOf(headers, 'content-transfer-encoding')),
  };
}

/** Older clients send the files of one field as the parts of one part. */
function* partsOf(body: Buffer, contentType: string): Generator<Part> {
  for (const piece of piecesOf(body, contentType)) {
    const part = readPart(piece);
    const { name, filename, type = '', content } = part;
    if (filename !== undefined || essenceOf(type) !== 'multipart/mixed') yield part;
    else for (const inner of piecesOf(content, type)) yield { ...readPart(inner), name };
  }
}

function isText(type: string): boolean {
  const essence = essenceOf(type);
  return /^text\/|[/+]xml$|^$/.test(essence) || isJsonType(essence) || essence === URL_ENCODED;
}

/** A part with a file name is a file, and any other is a field. A field whose type is not text is a file as well. */
export function decodeMultipart(data: Uint8Array, contentType: string): { fields: Fields; files: Fields } {
  const parts: Part[] = [];
  for (const part of partsOf(bufferOf(data), contentType)) checkFieldCount(parts.push(part));
  const usualCharset = parts.find(({ name }) => name === CHARSET_FIELD)?.content.toString('latin1', 0, 64);
  const [fields, files] = [new Fields(), new Fields()];
  for (const { name, filename, type, content } of parts) {
    if (name === undefined) throw malformed('has a part without a name');
    const isBinary = !isText(type ?? '');
    if (filename === undefined) {
      const charset =
        isBinary || name === CHARSET_FIELD ? undefined : (parametersOf(type ?? '').get('charset') ?? usualCharset);
      fields.add(name, textIn(charset, content));
    }
    if (filename !== undefined || isBinary) {
      const mime = type ?? UNKNOWN_TYPE;
      files.add(name, Dict.of({ mime, content: Bytes.copyOf(content), size: content.length, name, filename }));
    }
  }
  return { fields, files };
}
