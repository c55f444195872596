// Builds libcurl's MIME structure from a description. libcurl copies every name and all data.

import type { Pointer } from '../koffi';
import { allocated, check, cString, libcurl } from './library';

export interface MimePart {
  readonly content: Uint8Array | { readonly path: string } | { readonly parts: readonly MimePart[] };
  readonly name?: string;
  readonly fileName?: string;
  readonly type?: string;
  readonly encoding?: string;
}

/** An empty array has no address, and libcurl takes NULL for "no data" rather than for empty data. */
const NO_DATA = new Uint8Array(1);

/** The caller frees it. */
export function makeMime(easy: Pointer | null, parts: readonly MimePart[]): Pointer {
  const { mimeInit, mimeAddPart, mimeFree } = libcurl();
  const mime = allocated(mimeInit(easy));
  try {
    for (const part of parts) fill(easy, allocated(mimeAddPart(mime)), part);
    return mime;
  } catch (error) {
    mimeFree(mime);
    throw error;
  }
}

function fill(easy: Pointer | null, part: Pointer, { content, name, fileName, type, encoding }: MimePart): void {
  const curl = libcurl();
  if ('path' in content) check(curl.mimeFile(part, cString(content.path)));
  else if ('parts' in content) check(curl.mimeSubparts(part, makeMime(easy, content.parts)));
  else check(curl.mimeData(part, content.length > 0 ? content : NO_DATA, content.length));
  if (name !== undefined) check(curl.mimeName(part, cString(name)));
  if (fileName !== undefined) check(curl.mimeFileName(part, cString(fileName)));
  if (type !== undefined) check(curl.mimeType(part, cString(type)));
  if (encoding !== undefined) check(curl.mimeEncoder(part, cString(encoding)));
}
