// Serves the files of a folder, and nothing outside it.

import fs from 'node:fs';
import path from 'node:path';
import { Bytes } from '../../../vm/values/bytes';
import { edit, type Instance } from '../../../vm/values/class';
import { Dict } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import type { Vm } from '../../../vm/vm';
import { cut } from '../../curl/header-text';
import { typeOfName } from '../../mime';
import { succeeds, system } from '../../../system/errors';
import { decodeLeniently } from '../../url';
import { valueOf } from '../headers';
import { removeHeader, setHeader } from '../response';
import { STATUS } from '../status';
import { allowsRange, statusForConditions, type HeaderLookup, type Validators } from './conditions';
import type { FileSpan } from './messages';

/** Larger files do not pass through the VM. */
const MAX_IN_MEMORY = 1 << 20;
const INDEX = 'index.html';

export interface Folder {
  /** With no slash at its end, so empty for the root. */
  readonly base: string;
  readonly directory: string;
  readonly cacheAge: number;
  readonly isTagged: boolean;
}

export interface Found {
  readonly name: string;
  readonly realPath: string;
  readonly stats: fs.Stats;
}

export function covers({ base }: Folder, requested: string): boolean {
  return requested === base || requested.startsWith(`${base}/`);
}

/** Links are resolved first, so that they cannot lead out. */
function lookUp(directory: string, name: string): Found | undefined {
  let found: Found | undefined;
  succeeds(() => {
    const root = path.join(fs.realpathSync.native(directory), path.sep);
    const realPath = fs.realpathSync.native(root + name);
    if (!path.join(realPath, path.sep).startsWith(root)) return;
    fs.accessSync(realPath, fs.constants.R_OK);
    found = { name, realPath, stats: fs.statSync(realPath) };
  });
  return found;
}

/** A file, or a folder that has an index and was asked for without its slash. */
export function find({ base, directory }: Folder, requested: string): Found | undefined {
  const name = decodeLeniently(requested.slice(base.length));
  const found = name.split('/').includes('..') ? undefined : lookUp(directory, name);
  if (!found?.stats.isDirectory()) return found?.stats.isFile() ? found : undefined;
  const index = lookUp(directory, `${name}/${INDEX}`);
  if (!index?.stats.isFile()) return undefined;
  return requested.endsWith('/') ? index : found;
}

/** One range of bytes, as its start and end. Several, or one that makes no sense, count as no request for a range. */
function rangeOf(header: string, size: number): [start: number, end: number] | undefined {
  const [, first = '', last = ''] = /^bytes=[\s,]*(\d*)-(\d*)[\s,]*$/i.exec(header) ?? [];
  // The end of an empty file can be had, but no Content-Range can describe it.
  if (first === '' && size === 0 && Number(last) > 0) return undefined;
  if (first === '') return last === '' ? undefined : [Math.max(0, size - Number(last)), size];
  if (last === '') return [Number(first), size];
  return Number(last) < Number(first) ? undefined : [Number(first), Math.min(size, Number(last) + 1)];
}

function headerLookup({ $headers: given }: Instance): HeaderLookup {
  const headers =
    given instanceof Dict ? Array.from(given, ([name, value]) => [display(name), display(value)] as const) : [];
  return (name) => valueOf(headers, name);
}

function validatorsOf({ isTagged }: Folder, { size, mtimeMs }: fs.Stats): Validators {
  return {
    tag: isTagged ? `"${size.toString(16)}-${mtimeMs.toString(16)}"` : undefined,
    // Last-Modified may not be later than the response.
    modified: Math.floor(Math.min(mtimeMs, Date.now()) / 1000) * 1000,
  };
}

/** What a 304 has in common with the file itself. */
function describeCaching(response: Instance, { cacheAge }: Folder, { tag, modified }: Validators): void {
  setHeader(response, 'Last-Modified', new Date(modified).toUTCString());
  if (tag !== undefined) setHeader(response, 'Etag', tag);
  if (cacheAge > 0)
    setHeader(response, 'Cache-Control', `public, max-age=${cacheAge}, s-maxage=${cacheAge}, immutable`);
  // Told nothing, a cache would guess from Last-Modified how long it may keep the file.
  else if (headerLookup(response)('expires') === undefined) setHeader(response, 'Expires', new Date(0).toUTCString());
}

/** Relative links in a folder's index need the slash. */
function addSlash(vm: Vm, request: Instance, response: Instance): void {
  const [, query] = cut(display(request.$request_uri), '?');
  vm.invoke(
    response,
    'redirect',
    `./${path.basename(display(request.$path))}/${query === undefined ? '' : `?${query}`}`,
  );
}

/** Gives what the worker should send, if that is too large to be the response's body. */
export function serveFile(
  vm: Vm,
  folder: Folder,
  found: Found,
  request: Instance,
  response: Instance,
): FileSpan | undefined {
  const { name, realPath, stats } = found;
  if (stats.isDirectory()) {
    addSlash(vm, request, response);
    return undefined;
  }
  const [header, validators] = [headerLookup(request), validatorsOf(folder, stats)];
  const status = statusForConditions(header, validators);
  if (status !== undefined) {
    edit(response).$status = status;
    // A cache would take it for the type of the file that it has.
    removeHeader(response, 'Content-Type');
    if (status === STATUS.NOT_MODIFIED) describeCaching(response, folder, validators);
    return undefined;
  }

  const takesRange = request.$method === 'GET' && allowsRange(header, validators);
  const range = takesRange ? rangeOf(header('range') ?? '', stats.size) : undefined;
  const [start, end] = range ?? [0, stats.size];
  setHeader(response, 'Accept-Ranges', 'bytes');
  if (range !== undefined) {
    edit(response).$status = start < end ? STATUS.PARTIAL_CONTENT : STATUS.REQUESTED_RANGE_NOT_SATISFIABLE;
    setHeader(response, 'Content-Range', `bytes ${start < end ? `${start}-${end - 1}` : '*'}/${stats.size}`);
    if (start >= end) return undefined;
  }
  setHeader(response, 'Content-Type', typeOfName(vm, name));
  describeCaching(response, folder, validators);
  if (stats.size > MAX_IN_MEMORY) return { path: realPath, start, length: end - start };
  edit(response).$body = new Bytes(system(() => fs.readFileSync(realPath)).subarray(start, end));
  return undefined;
}
