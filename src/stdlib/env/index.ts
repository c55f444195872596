import os from 'node:os';
import { Flaw } from '../../system/data-files/flaws';
import { optionIn, refuseUnknownOptions } from '../../system/data-files/options';
import { decoderOf, decodeWhole, readSaved, textOf } from '../../system/data-files/text';
import { getVariable, setVariable, variableOr } from '../../system/process/environment';
import { any, bool, bytes, dict, either, string } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { submodule } from '../../vm/declare/submodules';
import { Fault } from '../../vm/errors';
import { toRaised } from '../../vm/exceptions';
import type { Bytes } from '../../vm/values/bytes';
import { Dict } from '../../vm/values/dict';
import { admit } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';
import { Expander, unescape, type Surroundings } from './expand';
import { parseAssignments, type Assignment } from './parse';

export const envModule = new ModuleSpec('env', {
  doc: 'Environment variables from `.env` files. [The guide](../data-files.md#env) has the syntax.',
  isAddition: true,
  needs: [],
  admitsText: true,
});

/** Each line can double the one before. */
const MAX_EXPANSION = 1 << 24;

type Lookup = Surroundings['lookUp'];

interface Reading {
  readonly expands: boolean;
  /** Whether a reference means the text's own variable even if the environment has one too. */
  readonly overrides: boolean;
  readonly outside: Lookup;
}

/** What is in single quotes or backticks is taken as it stands. */
function valueOf({ written, quote }: Assignment, surroundings: Surroundings | undefined): string {
  if (quote !== undefined && quote !== '"') return written;
  if (surroundings !== undefined) return new Expander(surroundings, quote !== undefined).expand(written);
  return quote === undefined ? written : unescape(written);
}

function variablesOf(text: string, { expands, overrides, outside }: Reading): Map<string, string> {
  const variables = new Map<string, string>();
  let expansion = 0;
  for (const assignment of parseAssignments(text)) {
    const flaw = (reason: string): Flaw => Flaw.at(text, assignment.offset, reason);
    const lookUp: Lookup = (wanted) => {
      const found = overrides ? (variables.get(wanted) ?? outside(wanted)) : (outside(wanted) ?? variables.get(wanted));
      if ((expansion += found?.length ?? 0) <= MAX_EXPANSION) return found;
      throw flaw(`the variables expand to more than ${MAX_EXPANSION} characters`);
    };
    variables.set(assignment.name, admit(valueOf(assignment, expands ? { lookUp, flaw } : undefined)));
  }
  return variables;
}

function parse(decode: () => string, reading: Reading, path?: string): Map<string, string> {
  try {
    return variablesOf(decode(), reading);
  } catch (error) {
    throw error instanceof Flaw ? new Fault('ValueError', error.messageIn(path)) : error;
  }
}

envModule.define('parse', {
  doc:
    'A dictionary of the variables in the text. It sets none. With `expand`, a reference to one that the text has not set ' +
    'reads the environment, which needs the permission `env`.',
  params: [either(string, bytes)('source'), bool('expand').default(false)],
  contact: 'disk',
  example: ['env.parse(\'HOST=db # local\\nURL="pg://$HOST/a"\', true)', '{HOST: db, URL: pg://db/a}'],
  run: (source, expands, vm) => {
    const outside: Lookup = (name) => {
      vm.require('env', `expanding $${name}`);
      return getVariable(name);
    };
    return Dict.from(parse(() => textOf(source), { expands, overrides: true, outside }));
  },
});

const OPTIONS = ['path', 'override', 'expand', 'debug', 'encoding'];

function load(vm: Vm, given: string | undefined, options = new Dict()): Dict {
  vm.require('files', 'reading a .env file');
  refuseUnknownOptions(options, OPTIONS);
  const path = (given ?? optionIn(options, string('path')) ?? '.env').replace(/^~(?=[/\\])/, () => os.homedir());
  const overrides = optionIn(options, bool('override')) ?? false;
  const expands = optionIn(options, bool('expand')) ?? true;
  const insists = optionIn(options, bool('debug')) ?? false;
  const encoding = optionIn(options, string('encoding'));

  let saved: Bytes;
  try {
    saved = readSaved(vm, path);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const failure = new Fault('Exception', admit(`could not read ${path}: ${error.message}`));
    if (insists) throw failure;
    return Dict.of({ parsed: new Dict(), error: toRaised(vm, failure).exception });
  }

  const decode = (): string => textOf(encoding === undefined ? saved : decodeWhole(decoderOf(encoding), saved.view));
  const variables = parse(decode, { expands, overrides, outside: getVariable }, path);
  for (const [name, value] of variables) if (overrides || getVariable(name) === undefined) setVariable(name, value);
  return Dict.of({ parsed: Dict.from(variables), error: null });
}

envModule.define('config', {
  doc:
    'Sets the variables of the file `.env`, other than those that are set already, and gives `{parsed, error}`. ' +
    'If the file cannot be read, `error` is the exception. A malformed file raises a `ValueError`, and sets nothing. ' +
    'The options are `path`, `override`, `expand` (true by default), `encoding`, and `debug`, which raises the `error`. ' +
    'It also needs the permission `files`.',
  params: [dict('options').optional()],
  needs: 'env',
  example: ["file('.env', 'w').write('GRAIN=oat'); env.config(); env.get('GRAIN')", 'oat'],
  run: (options, vm) => load(vm, undefined, options),
});

envModule.define('load', {
  doc: 'As `config`, for the file at the path, which may start with `~/`.',
  params: [string('path'), dict('options').optional()],
  needs: 'env',
  example: ["env.load('absent.env').error.message", 'could not read absent.env: No such file or directory'],
  run: (path, options, vm) => load(vm, path, options),
});

envModule.define('get', {
  doc: 'The environment variable, or `default_value` if it is not set.',
  params: [string('name'), any('default_value').default(null)],
  needs: 'env',
  example: ["env.get('NO_SUCH_VARIABLE', 8080)", '8080'],
  run: variableOr,
});

/** `import env.config` is short for calling `config`, with its options taken from the environment. */
export const configModule = submodule(envModule, 'config', ['get']);

configModule.constant('_loaded', {
  doc: 'Importing the module computes this.',
  value: (vm) => {
    vm.require('env', 'the env.config module');
    const option = (name: string): string | null => getVariable(`BLADE_ENV_CONFIG_${name}`) ?? null;
    const override = /^(true|1)$/i.test(option('OVERRIDE') ?? '');
    return load(vm, undefined, Dict.of({ path: option('PATH'), encoding: option('ENCODING'), override }));
  },
});
