import { basename } from 'node:path';
import { any, string } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { Bytes } from '../../vm/values/bytes';
import { edit } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { isList, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { file, type BladeFile } from '../core/file/file';
import { HEADER_LENGTH, SIGNATURES } from './signatures';
import { TYPES, UNKNOWN_TYPE } from './types';

export const mimeModule = new ModuleSpec('mime', {
  doc: `Tells a file's media type from its name or its first bytes. An unknown one is \`${UNKNOWN_TYPE}\`.`,
  needs: [],
  admitsText: true,
});

mimeModule.constant('_added', {
  doc: 'The formats that `extend` has added, by extension. Threads share them.',
  value: () => new Dict(),
});

export function addedFormats(vm: Vm): Dict {
  const added = vm.builtins.namespaceOf(mimeModule).get('_added');
  return added instanceof Dict ? added : new Dict();
}

/** Nil stands for any byte. */
type Signature = ArrayLike<Value>;

function isSignature(value: Value): value is (number | null)[] {
  return isList(value) && value.every((byte) => byte === null || typeof byte === 'number');
}

/** A header is one signature or a list of them. `undefined` if it is neither. */
function signaturesOf(header: Value): Signature[] | undefined {
  if (header === null || header === undefined) return [];
  const listed = isList(header) && !isSignature(header) ? header : [header];
  const signatures = listed.map((item) => (item instanceof Bytes ? item.view : isSignature(item) ? item : undefined));
  return signatures.every((signature) => signature !== undefined) ? signatures : undefined;
}

function begins(header: Uint8Array, signature: Signature): boolean {
  const wanted = Array.from(signature).slice(0, HEADER_LENGTH);
  return wanted.length > 0 && wanted.every((byte, at) => byte === null || byte === header[at]);
}

function typeOfExtension(vm: Vm, extension: string): string | undefined {
  const added = addedFormats(vm).get(extension);
  return MimeFormat.has(added) ? display(added.$mimetype) : TYPES.get(extension);
}

/** The longest known extension decides, in any case of letters. */
export function typeOfName(vm: Vm, name: string): string {
  const lower = basename(name).toLowerCase();
  for (let dot = lower.indexOf('.'); dot >= 0; dot = lower.indexOf('.', dot + 1)) {
    const type = typeOfExtension(vm, lower.slice(dot));
    if (type !== undefined) return type;
  }
  return UNKNOWN_TYPE;
}

/** The name only chooses among the formats that begin with such a header. */
export function typeOfHeader(vm: Vm, header: Uint8Array, name: string): string {
  const text = String.fromCharCode(...header.subarray(0, HEADER_LENGTH));
  const candidates = SIGNATURES.find(([pattern]) => pattern.test(text))?.[1].split(' ') ?? [];
  for (const [extension, format] of addedFormats(vm)) {
    const signatures = MimeFormat.has(format) ? signaturesOf(format.$header) : [];
    if (signatures?.some((signature) => begins(header, signature))) candidates.unshift(display(extension));
  }
  const chosen = candidates.find((extension) => name.toLowerCase().endsWith(extension)) ?? candidates.at(0);
  return typeOfExtension(vm, chosen ?? '') ?? UNKNOWN_TYPE;
}

function sniff(vm: Vm, source: BladeFile): string {
  return typeOfHeader(vm, source.read(HEADER_LENGTH, true), source.path);
}

/** `mime.detect`. It reads from a binary file, and so closes it. */
export function typeOfFile(vm: Vm, source: BladeFile): string {
  const type = source.isBinary ? sniff(vm, source) : UNKNOWN_TYPE;
  return type === UNKNOWN_TYPE ? typeOfName(vm, source.path) : type;
}

const MimeFormat = mimeModule.defineClass('MimeFormat', {
  doc: 'A format to give to `extend`. Its fields are `mimetype` and `header`.',
});

MimeFormat.defineConstructor({
  doc:
    `\`header\` is what such files begin with, up to ${HEADER_LENGTH} bytes: bytes, a list of numbers in which nil ` +
    'stands for any byte, or a list of several of these.',
  params: [string('mimetype'), any('header').optional()],
  example: ["mime.MimeFormat('image/qoi', 'qoif'.to_bytes()).mimetype", 'image/qoi'],
  run: (self, type, header) => {
    if (signaturesOf(header) === undefined)
      throw new Fault('ValueError', 'a header must be nil, bytes, a list of numbers, or a list of those');
    edit(self).$mimetype = type;
    edit(self).$header = header ?? null;
  },
});

const DISGUISED = "file('scan.txt', 'w').write('%PDF-1.7'); ";

mimeModule.define('detect_from_name', {
  doc: "The type that goes by the name's extension, in any case of letters.",
  params: [string('name')],
  example: ["mime.detect_from_name('photos/cat.PNG')", 'image/png'],
  run: (name, vm) => typeOfName(vm, name),
});

mimeModule.define('detect_from_header', {
  doc:
    `Reads ${HEADER_LENGTH} bytes from a file in binary mode, closes it, and gives the type that begins so. ` +
    'Where formats begin alike, as zip and docx do, the extension decides.',
  params: [file('file')],
  example: [`${DISGUISED}mime.detect_from_header(file('scan.txt', 'rb'))`, 'application/pdf'],
  run: (source, vm) => {
    if (source.isBinary) return sniff(vm, source);
    throw new Fault('ValueError', 'detect_from_header expects file to be opened in binary mode', "use the mode 'rb'");
  },
});

mimeModule.define('detect', {
  doc: 'Goes by the header if the file is in binary mode and the header is known, and otherwise by the name.',
  params: [file('file')],
  example: [`${DISGUISED}mime.detect(file('scan.txt'))`, 'text/plain'],
  run: (source, vm) => typeOfFile(vm, source),
});

mimeModule.define('extend', {
  doc: 'Adds a format for an extension, which starts with a dot. Gives false, and adds nothing, if that is known already.',
  params: [string('extension'), MimeFormat.param('format')],
  example: ["mime.extend('.qoi', mime.MimeFormat('image/qoi')); mime.detect_from_name('a.qoi')", 'image/qoi'],
  run: (given, format, vm) => {
    if (!given.startsWith('.'))
      throw new Fault('ValueError', `invalid file extension '${given}': it must start with a dot`);
    const extension = given.toLowerCase();
    if (typeOfExtension(vm, extension) !== undefined) return false;
    addedFormats(vm).set(extension, format);
    return true;
  },
});
