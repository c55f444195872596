// The standard library as a VM sees it. A module's code, and what it takes from Node, loads at its first import.

import { ModuleSpec } from '../vm/declare/specs';
import type { Library } from '../vm/host';
import { bytesMethods, dictMethods, globals, listMethods, rangeMethods, stringMethods } from '../stdlib/core';
import { fileMethods } from '../stdlib/core/file/methods';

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
  args: (): unknown => require('../stdlib/args'),
  base64: (): unknown => require('../stdlib/base64'),
  clib: (): unknown => require('../stdlib/clib'),
  colors: (): unknown => require('../stdlib/colors'),
  convert: (): unknown => require('../stdlib/convert'),
  curl: (): unknown => require('../stdlib/curl'),
  date: (): unknown => require('../stdlib/date'),
  enum: (): unknown => require('../stdlib/enum'),
  hash: (): unknown => require('../stdlib/hash'),
  http: (): unknown => require('../stdlib/http'),
  http_curl: (): unknown => require('../stdlib/http_curl'),
  io: (): unknown => require('../stdlib/io'),
  json: (): unknown => require('../stdlib/json'),
  log: (): unknown => require('../stdlib/log'),
  math: (): unknown => require('../stdlib/math'),
  mime: (): unknown => require('../stdlib/mime'),
  os: (): unknown => require('../stdlib/os'),
  process: (): unknown => require('../stdlib/process'),
  reflect: (): unknown => require('../stdlib/reflect'),
  set: (): unknown => require('../stdlib/set'),
  socket: (): unknown => require('../stdlib/socket'),
  sqlite: (): unknown => require('../stdlib/sqlite'),
  struct: (): unknown => require('../stdlib/struct'),
  thread: (): unknown => require('../stdlib/thread'),
  types: (): unknown => require('../stdlib/types'),
  url: (): unknown => require('../stdlib/url'),
  uuid: (): unknown => require('../stdlib/uuid'),
  zlib: (): unknown => require('../stdlib/zlib'),
};

/** Native modules of C Blade that its libraries in Blade import. They are here so that copies of those run. */
const INTERNAL_FILES: typeof MODULE_FILES = {
  _struct: (): unknown => require('../stdlib/struct/internal'),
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
