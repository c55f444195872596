import fs from 'node:fs';
import { any, bool, number, string } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { edit } from '../../vm/values/class';
import { isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { replayable } from '../../vm/waiting/callbacks';
import { submodule } from '../../vm/declare/submodules';
import { system, systemPath } from '../../system/errors';
import { decodeJson, decodeJsonFile } from './decode';
import { DEFAULT_MAX_DEPTH, encodeJson, type EncodeOptions } from './encode';

export { decodeJson, encodeJson };

export const json = new ModuleSpec('json', {
  doc: 'JSON, as in RFC 8259. Null is nil, an array is a list, and an object is a dictionary with its keys in order.',
  needs: [],
  isRestartable: true,
  admitsText: true,
});

const compact = bool('compact').refusing('compact expects boolean. $type given');
const maxDepth = number('max_depth').default(DEFAULT_MAX_DEPTH).refusing('max_depth must be number. $type given');

const encode = (vm: Vm, value: Value, options: EncodeOptions): Value =>
  replayable(vm, () => encodeJson(vm, value, options), undefined);

json.define('encode', {
  doc:
    'The value as JSON in ASCII, indented by two spaces unless `compact`. Bytes count as text, infinities and NaN ' +
    'become strings, and an instance answers through `@to_json`. Any other value, such as a function, is left out ' +
    'of a list or dictionary, and raises on its own. Nesting past `max_depth` raises, unless that is 0.',
  params: [any('value'), compact.default(true), maxDepth],
  example: ["json.encode({name: 'Zoë', tags: [1, nil]})", '{"name":"Zo\\u00eb","tags":[1,null]}'],
  run: (value, compact, maxDepth, vm) => encode(vm, value, { compact, maxDepth }),
});

json.define('decode', {
  doc:
    'The value that the JSON stands for. Malformed text raises a `ValueError` with its line and column. ' +
    'NULs that pad its end are ignored. ' +
    'While `allow_comments` is true, the text may have `//` and `/* */` comments, a comma before a closing bracket, ' +
    'and line ends or other control characters in its strings.',
  params: [string('text'), any('allow_comments').default(true)],
  example: [`json.decode('{"sizes": [1, 2.5]} // in metres').sizes`, '[1, 2.5]'],
  run: (text, allowComments) => decodeJson(text, { relaxed: isTruthy(allowComments ?? true) }),
});

json.define('parse', {
  doc: 'Decodes a file in UTF-8 or UTF-16, with or without a byte order mark. A blank file gives nil.',
  params: [string('path').refusing('file path expected, $type given')],
  needs: 'files',
  example: [`file('port.json', 'w').write('{"port": 80}'); json.parse('port.json')`, '{port: 80}'],
  run: (path, vm) => {
    vm.flush();
    if (!fs.existsSync(systemPath(path))) throw new Fault('Exception', `could not open file ${path}`);
    const bytes = system(() => fs.readFileSync(systemPath(path)));
    return decodeJsonFile(bytes, path);
  },
});

const Encoder = json.defineClass('Encoder', {
  doc: 'The settings of `encode`, kept for several uses.',
  fields: { compact: null, _max_depth: DEFAULT_MAX_DEPTH },
});

Encoder.defineConstructor({
  doc: 'Unlike `json.encode`, it indents unless `compact` is given.',
  params: [compact.optional(), maxDepth],
  run: (self, compact, maxDepth) => {
    edit(self).$compact = compact ?? null;
    edit(self).$_max_depth = maxDepth;
  },
});

Encoder.define('encode', {
  doc: 'The value as JSON.',
  params: [any('value')],
  example: ['json.Encoder(true).encode([true, {}])', '[true,{}]'],
  run: ({ $compact, $_max_depth }, value, vm) =>
    encode(vm, value, {
      compact: isTruthy($compact),
      maxDepth: typeof $_max_depth === 'number' ? $_max_depth : undefined,
    }),
});

export const encoder = submodule(json, 'encoder', ['Encoder']);
