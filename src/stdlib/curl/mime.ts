// A CurlMime only describes its parts. libcurl's own structure is made from that for each transfer.

import fs from 'node:fs';
import { CODE, cString, CurlFailure, libcurl } from '../../native/curl/library';
import { makeMime, type MimePart } from '../../native/curl/mime';
import { any, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { toText } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { edit, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { appendItem } from '../../vm/values/list';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { BladeFile } from '../core/file/file';
import { bytesOf } from '../../system/streams/descriptors';
import { succeeds, systemPath } from '../../system/errors';
import { faultOf, invalidArgument, withCurl } from './failures';
import { Curl, CurlMime } from './module';
import { LentPointers } from './pointers';

const ENCODINGS = ['binary', '8bit', '7bit', 'base64', 'quoted-printable'];
/** libcurl walks the parts by recursion. */
const MAX_NESTING = 32;

const textOrNone = (value: Value): string | undefined => (typeof value === 'string' ? value : undefined);

export function partsOf(vm: Vm, mime: Instance, inherited?: string, depth = 0): MimePart[] {
  if (depth > MAX_NESTING) throw invalidArgument(`a CurlMime contains itself, or is over ${MAX_NESTING} levels deep`);
  const encoding = textOrNone(mime.$_encoding) ?? inherited;
  const parts = isList(mime.$_parts) ? mime.$_parts.filter((part) => part instanceof Dict) : [];
  return parts.map((part) => {
    const labels = { name: textOrNone(part.get('name')), type: textOrNone(part.get('type')) };
    const [data, path] = [part.get('data'), textOrNone(part.get('path'))];
    if (CurlMime.has(data)) return { ...labels, content: { parts: partsOf(vm, data, encoding, depth + 1) } };
    if (path !== undefined) vm.require('files', 'sending a file');
    const content = path === undefined ? bytesOf(data instanceof Bytes ? data.view : display(data)) : { path };
    return { ...labels, encoding, content };
  });
}

function addPart(mime: Instance, part: { name?: string; type?: string; path?: string; data?: Value }): true {
  for (const label of [part.name, part.type]) withCurl(() => cString(label ?? ''));
  if (part.type !== undefined && /[\r\n]/.test(part.type)) throw faultOf(invalidArgument('the type has a line break'));
  if (isList(mime.$_parts)) appendItem(mime.$_parts, Dict.of(part));
  return true;
}

function dataOf(vm: Vm, value: Value): Value {
  return value instanceof Bytes ? Bytes.copyOf(value.view) : toText(vm, value);
}

const name = string('name').refusing('name must be string');
const type = string('type').refusing('type must be string');
const FORM = 'curl.CurlMime(curl.Curl())';

CurlMime.defineConstructor({
  doc: 'Starts with no parts. It may be sent with any handle.',
  params: [Curl.param('curl').refusing('instance of Curl expected')],
  run: () => undefined,
});

CurlMime.define('add', {
  doc: 'Adds a named part. Bytes are sent as they are, and any other value as `to_string` gives it.',
  params: [name, any('value')],
  example: [`${FORM}.add('age', 36)`, 'true'],
  run: (self, partName, value, vm) => addPart(self, { name: partName, data: dataOf(vm, value) }),
});

CurlMime.define('add_as', {
  doc: 'Adds a part of that content type.',
  params: [any('value'), type],
  example: [`${FORM}.add_as('<b>hi</b>', 'text/html')`, 'true'],
  run: (self, value, partType, vm) => addPart(self, { type: partType, data: dataOf(vm, value) }),
});

CurlMime.define('add_data', {
  doc: 'Adds a part with neither name nor type.',
  params: [any('data')],
  example: [`${FORM}.add_data('hi')`, 'true'],
  run: (self, data, vm) => addPart(self, { data: dataOf(vm, data) }),
});

CurlMime.define('add_file', {
  doc: 'Adds a named part that is read from a file, given as a path or a file, during the transfer.',
  params: [name, any('value')],
  needs: 'files',
  example: [`file('a.txt', 'w').write('hi'); ${FORM}.add_file('upload', 'a.txt')`, 'true'],
  run: (self, partName, value, vm) => {
    const path = value instanceof BladeFile ? value.path : toText(vm, value);
    if (succeeds(() => fs.accessSync(systemPath(path), fs.constants.R_OK)))
      return addPart(self, { name: partName, path });
    throw faultOf(new CurlFailure(CODE.readError, `${path} cannot be read`));
  },
});

CurlMime.define('add_mime', {
  doc: 'Adds a part that holds the parts of another `CurlMime`.',
  params: [CurlMime.param('mime').refusing('mime must be an instance of CurlMime'), type],
  example: [`${FORM}.add_mime(${FORM}, 'multipart/alternative')`, 'true'],
  run: (self, mime, partType) => {
    if (mime === self) throw faultOf(invalidArgument('a CurlMime cannot contain itself'));
    return addPart(self, { type: partType, data: mime });
  },
});

CurlMime.define('set_encoding', {
  doc: 'Sends every part as `binary`, `8bit`, `7bit`, `base64` or `quoted-printable`.',
  params: [string('encoding').refusing('encoding must be string')],
  run: (self, encoding) => {
    const known = ENCODINGS.includes(encoding.toLowerCase());
    if (!known) throw new Fault('Exception', 'invalid argument', `the encodings are ${ENCODINGS.join(', ')}`);
    edit(self).$_encoding = encoding;
  },
});

CurlMime.define('get_pointer', {
  doc: 'The address of a `curl_mime` with the parts as they are at the first call.',
  example: [`typeof(${FORM}.get_pointer())`, 'pointer'],
  run: (self, vm) =>
    vm.service(LentPointers).lend(self, () => {
      const native = withCurl(() => makeMime(null, partsOf(vm, self)));
      return [native, () => libcurl().mimeFree(native)];
    }),
});
