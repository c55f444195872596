// The standard library as a VM sees it. A module's code, and what it takes from Node, loads at its first import.

import { ModuleSpec } from '../vm/declare/specs';
import type { Library } from '../vm/host';
import { bytesMethods, dictMethods, globals, listMethods, rangeMethods, stringMethods } from './core';
import { fileMethods } from './file/methods';

const METHOD_TABLES = {
  string: stringMethods,
  list: listMethods,
  dict: dictMethods,
  bytes: bytesMethods,
  range: rangeMethods,
  file: fileMethods,
};

/** Each file exports the spec of its module, and of any modules under it. */
const MODULE_FILES: Readonly<Record<string, () => unknown>> = {
  args: (): unknown => require('./args'),
  base64: (): unknown => require('./base64'),
  clib: (): unknown => require('./clib'),
  colors: (): unknown => require('./colors'),
  convert: (): unknown => require('./convert'),
  curl: (): unknown => require('./curl'),
  date: (): unknown => require('./date'),
  enum: (): unknown => require('./enum'),
  hash: (): unknown => require('./hash'),
  http: (): unknown => require('./http'),
  http_curl: (): unknown => require('./http/curl-flavour'),
  io: (): unknown => require('./io'),
  json: (): unknown => require('./json'),
  log: (): unknown => require('./log'),
  math: (): unknown => require('./math'),
  mime: (): unknown => require('./mime'),
  os: (): unknown => require('./os'),
  process: (): unknown => require('./process'),
  reflect: (): unknown => require('./reflect'),
  set: (): unknown => require('./set'),
  socket: (): unknown => require('./socket'),
  sqlite: (): unknown => require('./sqlite'),
  struct: (): unknown => require('./struct'),
  thread: (): unknown => require('./thread'),
  types: (): unknown => require('./types'),
  url: (): unknown => require('./url'),
  uuid: (): unknown => require('./uuid'),
  zlib: (): unknown => require('./zlib'),
};

/** Native modules of C Blade that its libraries in Blade import. They are here so that copies of those run. */
const INTERNAL_FILES: typeof MODULE_FILES = {
  _struct: (): unknown => require('./struct/internal'),
};

const C_BLADE_MODULES =
  `args array ast base64 bcrypt bigint clib colors convert curl date enum hash html http http_curl imagine io
  json log mail markdown math mime os process reflect set sha3 socket sqlite ssl stat struct template thread types url
  uuid zip zlib`.split(/\s+/);

export const library: Library = {
  globals,
  methodsOf: (type) => METHOD_TABLES[type].methods,
  moduleNames: Object.keys(MODULE_FILES),
  missingModules: C_BLADE_MODULES.filter((name) => !(name in MODULE_FILES)),
  module(name) {
    const [head] = name.split('.');
    const files = [MODULE_FILES, INTERNAL_FILES].find((table) => Object.hasOwn(table, head));
    if (files === undefined) return undefined;
    const exported = Object.values(files[head]() as Record<string, unknown>);
    return exported.find((spec): spec is ModuleSpec => spec instanceof ModuleSpec && spec.name === name);
  },
};
