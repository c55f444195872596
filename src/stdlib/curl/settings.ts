// What each kind of option accepts, what permission it needs, and how it reaches libcurl.
// Every value is checked here each time that it is applied, so nothing depends on where it has been meanwhile.

import { CODE, CurlFailure } from '../../native/curl/library';
import { Fault } from '../../vm/errors';
import type { Permission } from '../../vm/host';
import { Bytes } from '../../vm/values/bytes';
import { display } from '../../vm/values/display';
import { decodeUtf8 } from '../../vm/values/utf8';
import { isList, typeName, type Value } from '../../vm/values/value';
import { BladeFile } from '../core/file/file';
import { bytesOf } from '../../system/streams/descriptors';
import { AUTH } from './constants';
import { invalidArgument } from './failures';
import { itemsOf } from './list';
import { partsOf } from './mime';
import { CurlList, CurlMime } from './module';
import { optionId, OPTIONS, type OptionKind } from './options';
import type { Session } from './session';

export const MAX_INPUT_LENGTH = 8_000_000;

export interface Option {
  readonly id: number;
  readonly kind: OptionKind;
  readonly name: string;
}

const BY_ID = new Map<number, Option>(
  Object.entries(OPTIONS)
    .reverse()
    .map(([name, [id, kind]]) => [id, { id, kind, name: `Option.${name}` }]),
);

/** An option's number tells whether it takes a number, so those that are newer than the table are safe to pass on. */
export function optionWith(id: number): Option {
  const takesNumber = Number.isInteger(id) && ((id > 0 && id < 10000) || (id > 30000 && id < 40000));
  const option = BY_ID.get(id) ?? (takesNumber ? { id, kind: 'number', name: `option ${id}` } : undefined);
  if (option === undefined) throw new CurlFailure(CODE.unknownOption, 'use a constant of curl.Option');
  return option;
}

export function checkInputLength(value: string | Bytes): void {
  const isText = typeof value === 'string';
  if ((isText ? bytesOf(value) : value).length <= MAX_INPUT_LENGTH) return;
  const message = `${isText ? 'string' : 'bytes'} length exceeds maximum input length of ${MAX_INPUT_LENGTH}`;
  throw new Fault('ValueError', message);
}

function refusal({ name }: Option, expected: string, value: Value): CurlFailure {
  return invalidArgument(
    `${name} takes ${expected}, not ${typeof value === 'number' ? display(value) : typeName(value)}`,
  );
}

function numberOf(option: Option, value: Value): number {
  if (value === null || typeof value === 'boolean') return Number(value);
  if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return Math.trunc(value);
  throw refusal(option, 'a number or a boolean', value);
}

function textOf(option: Option, value: Value): string | null {
  if (value === null || typeof value === 'string') return value;
  if (value instanceof Bytes) return decodeUtf8(value.view);
  throw refusal(option, 'a string', value);
}

function dataOf(option: Option, value: Value): Uint8Array | undefined {
  if (value === null) return undefined;
  if (typeof value === 'string' || value instanceof Bytes) return value instanceof Bytes ? value.view : bytesOf(value);
  throw refusal(option, 'a string or bytes', value);
}

type Setter = (session: Session, option: Option, value: Value) => void;

function numberSetter(needs?: Permission): Setter {
  return ({ easy, vm }, option, value) => {
    const number = numberOf(option, value);
    if (needs !== undefined && number !== 0) vm.require(needs, option.name);
    easy.setNumber(option.id, number);
  };
}

function textSetter(needs: (text: string) => Permission | undefined): Setter {
  return ({ easy, vm }, option, value) => {
    const text = textOf(option, value);
    const permission = text ? needs(text) : undefined;
    if (permission !== undefined) vm.require(permission, option.name);
    easy.setText(option.id, text);
  };
}

const SETTERS: Readonly<Record<OptionKind, Setter>> = {
  switch: numberSetter(),
  number: numberSetter(),
  netrc: numberSetter('files'),
  engineSwitch: numberSetter('ffi'),
  text: textSetter(() => undefined),
  engine: textSetter(() => 'ffi'),
  keyFormat: textSetter((format) => (/^(PEM|DER|P12)$/i.test(format) ? undefined : 'ffi')),
  pin: textSetter((pin) => (pin.startsWith('sha256//') ? undefined : 'files')),
  // A proxy with a path, as in socks5://localhost/run/socket, is a Unix socket.
  proxy: textSetter((url) => (/^(\w+:\/\/)?[^/\\]*\/?$/.test(url) ? undefined : 'files')),
  cookieCommand: textSetter(() => undefined),

  path: ({ easy, vm }, option, value) => {
    const path = textOf(option, value);
    if (path !== null && (path !== '' || option.id !== optionId('COOKIEFILE'))) vm.require('files', option.name);
    // OpenSSL loads an engine for such a name.
    if (path !== null && /^pkcs11:/i.test(path)) vm.require('ffi', option.name);
    easy.setText(option.id, path);
  },
  auth: ({ easy, vm }, option, value) => {
    const { permissions } = vm.host;
    // One runs a helper program, and the other logs in with the user's Kerberos tickets.
    const barred =
      (permissions.has('process') ? 0 : AUTH.NTLM_WB[0]) | (permissions.has('files') ? 0 : AUTH.NEGOTIATE[0]);
    easy.setNumber(option.id, (numberOf(option, value) & ~barred) >>> 0);
  },
  protocols: (session, option, value) => session.allowProtocols(numberOf(option, value)),
  list: ({ easy }, option, value) => easy.setList(option.id, isList(value) ? value.map(display) : []),
  mime: ({ easy, vm }, option, value) => {
    if (CurlMime.has(value)) easy.setMime(option.id, partsOf(vm, value));
  },
  body: (session, option, value) => {
    const body = dataOf(option, value);
    if (body !== undefined) session.setBody(body);
  },
  bodySize: ({ extras }, option, value) => {
    const size = numberOf(option, value ?? -1);
    if (size < -1) throw refusal(option, 'a size, or -1', value);
    extras.bodySize = size === -1 ? undefined : size;
  },
  upload: ({ extras }, option, value) => {
    extras.upload = dataOf(option, value);
  },
  errorBuffer: ({ extras }, option, value) => {
    if (value !== null && !(value instanceof Bytes)) throw refusal(option, 'bytes', value);
    extras.errorBuffer = value ?? undefined;
  },
  log: ({ extras }, option, value) => {
    if (value !== null && !(value instanceof BladeFile)) throw refusal(option, 'a file', value);
    extras.log = value ?? undefined;
  },
  ignored: () => undefined,
  unavailable: (_session, option, value) => {
    if (value !== null && value !== false) throw refusal(option, 'only nil', value);
  },
};

/** `value` is what `settingOf` gave. */
export function applySetting(session: Session, option: Option, value: Value): void {
  SETTERS[option.kind](session, option, value ?? null);
}

/** What a handle remembers of the value given to `set_option`: nothing that the program could change afterwards. */
export function settingOf(option: Option, value: Value): Value {
  const { kind } = option;
  if (value === undefined) return ['switch', 'number', 'netrc', 'engineSwitch'].includes(kind) ? true : null;
  if (value === null || kind === 'ignored') return null;
  if (kind === 'list') {
    if (CurlList.has(value)) return itemsOf(value);
    throw refusal(option, 'a CurlList', value);
  }
  if (kind === 'mime' && !CurlMime.has(value)) throw refusal(option, 'a CurlMime', value);
  if ((typeof value === 'string' || value instanceof Bytes) && kind !== 'upload') checkInputLength(value);
  return value instanceof Bytes && kind !== 'errorBuffer' ? Bytes.copyOf(value.view) : value;
}
