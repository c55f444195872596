// One libcurl handle, and the memory that libcurl reads through it without copying.
//
// A transfer runs on the multi interface, because `curl_easy_perform` would not come back for Ctrl-C or a cancel.
// V8 may cut a transfer off between any two calls and skip its `finally`, so whatever comes next ends it first.

import { blocking } from '../blocking';
import { decodeUtf8 } from '../../vm/values/utf8';
import { allocate, allocateCopy, free, readCString, writeMemory } from '../c-data';
import type { Pointer } from '../koffi';
import { thisOs } from '../os';
import { callbackOptions, running, type Transfer } from './callbacks';
import {
  allocated,
  check,
  CODE,
  cString,
  CurlFailure,
  libcurl,
  makeList,
  readInt,
  readList,
  readPointer,
} from './library';
import { makeMime, type MimePart } from './mime';
import { Trust } from './trust';

const [READ_DATA, SEEK_DATA, ERROR_BUFFER, NO_SIGNAL, QUICK_EXIT] = [10009, 10168, 10010, 99, 322];
const [MAX_CONNECTS, MULTI_MAX_CONNECTS, USUAL_MAX_CONNECTS] = [71, 6, 5];
/** Options below this number take a `long`. */
const FIRST_POINTER_OPTION = 10_000;
const ERROR_SIZE = 256;
/** A `CURLMsg` is `{ CURLMSG msg; CURL *easy; CURLcode result }`. */
const RESULT_FIELD = 2;

/** The high bits of an info's number give the type that libcurl writes. */
const INFO_TYPE = { mask: 0xf00000, text: 0x100000, long: 0x200000, double: 0x300000, list: 0x400000 } as const;
const CERTIFICATES = INFO_TYPE.list + 34;

export type InfoValue = null | number | Uint8Array | InfoValue[];

const integer = new BigInt64Array(1);
const address = new BigUint64Array(integer.buffer);
const double = new Float64Array(integer.buffer);
const count = new Int32Array(1);

export class Easy {
  private readonly curl = libcurl();
  readonly pointer = allocated(this.curl.easyInit());
  private readonly errorText = allocated(allocate(ERROR_SIZE));
  /** Holds the open connections. It costs two descriptors, so it is made for the first transfer. */
  private multi: Pointer | undefined = undefined;
  private isAttached = false;
  /** libcurl itself reads this option only in `curl_easy_perform`, which passes it to a multi handle as we do. */
  private maxConnects = USUAL_MAX_CONNECTS;
  /** By option, how to free what it points at. */
  private readonly kept = new Map<number, () => void>();

  private readonly trust = new Trust((option, bits) => this.curl.setOption(this.pointer, option, 'int64_t', bits));

  constructor() {
    this.prepare();
  }

  /** For a `long` or a `curl_off_t`. Where the first is shorter, libcurl reads the low half. */
  setNumber(option: number, value: number): void {
    this.detach();
    const { longBytes } = thisOs().libraries;
    const overflows =
      longBytes === 4 && option < FIRST_POINTER_OPTION && value !== (value | 0) && value !== value >>> 0;
    if (overflows) throw new CurlFailure(CODE.badArgument, 'on this system the number must fit 32 bits');
    check(this.curl.setOption(this.pointer, option, 'int64_t', value));
    this.trust.noteNumber(option, value);
    if (option === MAX_CONNECTS) this.maxConnects = value;
  }

  /** Only for the options that libcurl copies. */
  setText(option: number, text: string | Uint8Array | null): void {
    this.detach();
    check(this.curl.setOption(this.pointer, option, 'void *', text === null ? null : cString(text)));
    this.trust.noteText(option, text !== null);
  }

  setList(option: number, items: readonly string[]): void {
    const list = makeList(items);
    this.setKept(option, list, () => this.curl.listFree(list));
  }

  setMime(option: number, parts: readonly MimePart[]): void {
    const mime = makeMime(this.pointer, parts);
    this.setKept(option, mime, () => this.curl.mimeFree(mime));
  }

  setData(option: number, data: Uint8Array): void {
    const copy = allocated(allocateCopy(data));
    this.setKept(option, copy, () => free(copy));
  }

  /** What the next transfer reads if it uploads. */
  setUpload(data: Uint8Array): void {
    const stream = thisOs().stdio.openCopy(data);
    const address = allocated(stream?.address ?? null);
    this.setKept(SEEK_DATA, address, () => undefined);
    this.setKept(READ_DATA, address, () => stream?.close());
  }

  private setKept(option: number, memory: Pointer | null, release: () => void): void {
    this.detach();
    const code = this.curl.setOption(this.pointer, option, 'void *', memory);
    const unused = code === CODE.ok ? this.kept.get(option) : release;
    if (code === CODE.ok) this.kept.set(option, release);
    unused?.();
    check(code);
  }

  /** `null` for absent text, and for an info that this libcurl lacks. */
  info(id: number): InfoValue {
    if (this.curl.getInfo(this.pointer, id, 'void *', integer) !== CODE.ok) return null;
    const type = id & INFO_TYPE.mask;
    if (type === INFO_TYPE.long) return Number(BigInt.asIntN(8 * thisOs().libraries.longBytes, integer[0]));
    if (type === INFO_TYPE.double) return double[0];
    if (type !== INFO_TYPE.text && type !== INFO_TYPE.list) return Number(integer[0]);
    const [result] = address;
    if (type === INFO_TYPE.text) return result === 0n ? null : readCString(result);
    if (result === 0n) return [];
    if (id === CERTIFICATES) return readCertificates(result);
    const items = readList(result);
    this.curl.listFree(result);
    return items;
  }

  /** With `keepsConnection`, that of a `CONNECT_ONLY` transfer can be used until an option is next set. */
  perform(transfer: Transfer, keepsConnection = false): void {
    const { curl } = this;
    const multi = (this.multi ??= curl.multiInit() ?? undefined);
    if (multi === undefined) throw new CurlFailure(CODE.failedInit, 'too many files are open');
    this.detach();
    writeMemory(this.errorText, new Uint8Array(1));
    const outer = { ...running };
    [running.transfer, running.thrown, this.isAttached] = [transfer, undefined, true];
    try {
      checkMulti(curl.multiSetOption(multi, MULTI_MAX_CONNECTS, 'long', this.maxConnects));
      checkMulti(curl.multiAdd(multi, this.pointer));
      const code = drive(multi, transfer);
      if (code !== CODE.ok) throw new CurlFailure(code, decodeUtf8(readCString(this.errorText)).trim() || undefined);
    } finally {
      if (!keepsConnection) this.detach();
      [running.transfer, running.thrown] = [outer.transfer, outer.thrown];
    }
  }

  /** Forgets the options. Connections and cookies stay. */
  reset(): void {
    this.detach();
    this.curl.easyReset(this.pointer);
    this.maxConnects = USUAL_MAX_CONNECTS;
    this.freeKept();
    this.prepare();
  }

  /** Nothing may be called afterwards. */
  close(): void {
    this.detach();
    this.curl.easyCleanup(this.pointer);
    if (this.multi !== undefined) this.curl.multiCleanup(this.multi);
    this.freeKept();
    free(this.errorText);
  }

  private prepare(): void {
    const { setOption } = this.curl;
    for (const [option, callback] of callbackOptions()) setOption(this.pointer, option, 'void *', callback);
    setOption(this.pointer, ERROR_BUFFER, 'void *', this.errorText);
    setOption(this.pointer, NO_SIGNAL, 'int64_t', 1);
    // From 7.87 on, this lets a transfer be stopped without waiting for its name lookup.
    setOption(this.pointer, QUICK_EXIT, 'int64_t', 1);
    this.trust.reset();
  }

  private detach(): void {
    if (this.isAttached && this.multi !== undefined) this.curl.multiRemove(this.multi, this.pointer);
    this.isAttached = false;
  }

  private freeKept(): void {
    const releases = [...this.kept.values()];
    this.kept.clear();
    for (const release of releases) release();
  }
}

function checkMulti(code: number): void {
  if (code !== CODE.ok) throw new CurlFailure(CODE.failedInit, libcurl().multiExplain(code));
}

/** Gives the transfer's CURLcode. */
function drive(multi: Pointer, { poll, sliceMs }: Transfer): number {
  const { multiPerform, multiMessage, multiPoll } = libcurl();
  for (;;) {
    checkMulti(multiPerform(multi, count));
    if (running.thrown !== undefined) throw running.thrown.error;
    const message = multiMessage(multi, count);
    if (message !== null) return readInt(message, RESULT_FIELD);
    checkMulti(blocking(() => multiPoll(multi, null, 0, sliceMs, null)));
    poll?.();
  }
}

/** A `curl_certinfo` is `{ int count; curl_slist **lists }`, and belongs to the handle. */
function readCertificates(chain: Pointer): Uint8Array[][] {
  const lists = readPointer(chain, 1);
  if (lists === null) return [];
  return Array.from({ length: readInt(chain, 0) }, (_, index) => readList(readPointer(lists, index)));
}
