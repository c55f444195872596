// Serves the files of a folder, and nothing outside it.

import fs from 'node:fs';
import path from 'node:path';
import { Bytes } from '../../../vm/values/bytes';
import { edit, type Instance } from '../../../vm/values/class';
import { Dict } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import type { Vm } from '../../../vm/vm';
import { typeOfName } from '../../mime';
import { succeeds, system } from '../../../system/errors';
import { decodeLeniently } from '../../url';
import { setHeader } from '../response';
import { STATUS } from '../status';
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
  const [, first = '', last = ''] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if (first === '') return last === '' ? undefined : [Math.max(0, size - Number(last)), size];
  if (last === '') return [Number(first), size];
  return Number(last) < Number(first) ? undefined : [Number(first), Math.min(size, Number(last) + 1)];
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
  const { cacheAge, isTagged } = folder;
  const headers = request.$headers instanceof Dict ? [...request.$headers] : [];
  const header = (wanted: string): string =>
    display(headers.find(([key]) => display(key).toLowerCase() === wanted)?.[1]);
  // Relative links in the folder's index need the slash.
  if (stats.isDirectory()) return void vm.invoke(response, 'redirect', `./${path.basename(display(request.$path))}/`);

  const tag = `W/"${stats.size.toString(16)}-${stats.mtimeMs.toString(16)}"`;
  setHeader(response, 'Content-Type', typeOfName(vm, name));
  setHeader(response, 'Accept-Ranges', 'bytes');
  if (cacheAge > 0)
    setHeader(response, 'Cache-Control', `public, max-age=${cacheAge}, s-maxage=${cacheAge}, immutable`);
  if (isTagged) setHeader(response, 'Etag', tag);
  if (isTagged && header('if-none-match').includes(tag)) return void (edit(response).$status = STATUS.NOT_MODIFIED);

  const range = header('if-range') === '' ? rangeOf(header('range'), stats.size) : undefined;
  const [start, end] = range ?? [0, stats.size];
  if (range !== undefined) {
    edit(response).$status = start < end ? STATUS.PARTIAL_CONTENT : STATUS.REQUESTED_RANGE_NOT_SATISFIABLE;
    setHeader(response, 'Content-Range', `bytes ${start < end ? `${start}-${end - 1}` : '*'}/${stats.size}`);
  }
  if (start >= end) return undefined;
  if (stats.size > MAX_IN_MEMORY) return { path: realPath, start, length: end - start };
  edit(response).$body = new Bytes(system(() => fs.readFileSync(realPath)).subarray(start, end));
  return undefined;
}
