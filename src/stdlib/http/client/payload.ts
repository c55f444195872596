// The body of a request that the client sends.

import path from 'node:path';
import type { MimePart } from '../../../native/curl/mime';
import { bytes, dict, either, string } from '../../../vm/declare/params';
import { Fault } from '../../../vm/errors';
import { stringify } from '../../../vm/operators';
import { Bytes } from '../../../vm/values/bytes';
import { Dict } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import { isList, type Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { BladeFile } from '../../core/file/file';
import { encodeJson } from '../../json';
import { typeOfHeader, typeOfName } from '../../mime';
import { UNKNOWN_TYPE } from '../../mime/types';
import { bytesOf } from '../../../system/streams/descriptors';
import { encodeComponent } from '../../url';
import { httpFailure } from '../failures';
import { MULTIPART, URL_ENCODED } from '../forms';
import { essenceOf, isJsonType } from '../headers';

export type Data = string | Bytes | Dict | undefined;

export const payload = either(
  string,
  either(bytes, dict),
)('data')
  .optional()
  .refusing('data must be string, bytes or dictionary');

/** libcurl words the type of a multipart form itself, with its boundary. */
export type Payload = { readonly type: string; readonly data: Uint8Array } | { readonly parts: readonly MimePart[] };

function partOf(vm: Vm, name: string, value: Value): MimePart {
  if (!(value instanceof BladeFile)) {
    return { name, content: value instanceof Bytes ? value.view : bytesOf(stringify(vm, value)) };
  }
  const content = value.read(undefined, true);
  const named = typeOfName(vm, value.path);
  const type = named === UNKNOWN_TYPE ? typeOfHeader(vm, content, value.path) : named;
  return { name, content, type, fileName: path.basename(value.path) };
}

/** A list that has a file in it goes as several parts with one name. */
function spread(value: Value): readonly Value[] {
  return isList(value) && value.some((item) => item instanceof BladeFile) ? value : [value];
}

/** A dictionary is encoded as the content type says, and always as a multipart form if it holds a file. */
export function encodePayload(vm: Vm, data: Data, files: Value, type = URL_ENCODED): Payload | undefined {
  const attached = files instanceof Dict ? [...files] : [];
  if (typeof data === 'string' || data instanceof Bytes) {
    if (attached.length > 0) throw httpFailure(vm, 'data must be a dictionary when files are not empty');
    return { type, data: data instanceof Bytes ? data.view : bytesOf(data) };
  }
  if (data === undefined && attached.length === 0) return undefined;
  const fields = [...(data ?? []), ...attached].flatMap(([key, value]) =>
    spread(value).map((item) => [display(key), item] as const),
  );
  const essence = essenceOf(type);
  if (essence === MULTIPART || fields.some(([, value]) => value instanceof BladeFile)) {
    return { parts: fields.map(([name, value]) => partOf(vm, name, value)) };
  }
  if (isJsonType(essence)) return { type, data: bytesOf(encodeJson(vm, data)) };
  if (essence !== URL_ENCODED) {
    throw new Fault('TypeError', `a dictionary cannot be sent as ${essence}`, 'give a string or bytes');
  }
  const pairs = fields.map(([name, value]) => `${encodeComponent(name)}=${encodeComponent(stringify(vm, value))}`);
  return { type, data: bytesOf(pairs.join('&')) };
}
