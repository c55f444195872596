// Checks the attributes of a launch, which users write by hand.

import { dirname, resolve } from 'node:path';
import { statsAt } from '../../../system/stats';
import { Refusal } from '../messages';

export interface Launch {
  /** Both are absolute. */
  readonly program: string;
  readonly cwd: string;
  readonly args: readonly string[];
  /** `undefined` takes a variable away. */
  readonly env: NodeJS.ProcessEnv;
  readonly stopOnEntry: boolean;
  readonly noDebug: boolean;
}

const isText = (value: unknown): value is string => typeof value === 'string' && !value.includes('\0');
const isPath = (value: unknown): value is string => isText(value) && value !== '';
const isFlag = (value: unknown): value is boolean => typeof value === 'boolean';
const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);

function isVariables(value: unknown): value is Record<string, string | null> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return Object.entries(value).every(([name, text]) => isPath(name) && (text === null || isText(text)));
}

export function launchOf(attributes: object): Launch {
  const given = new Map<string, unknown>(Object.entries(attributes));
  const read = <T>(name: string, fits: (value: unknown) => value is T, kind: string): T | undefined => {
    const value = given.get(name) ?? undefined;
    if (value === undefined || fits(value)) return value;
    throw new Refusal(`'${name}' must be ${kind}`);
  };
  const [path, folder] = [read('program', isPath, 'a path'), read('cwd', isPath, 'a path')];
  if (path === undefined) throw new Refusal("the launch needs a 'program': the path of a script");
  const program = resolve(folder ?? '.', path);
  const status = statsAt(program);
  const cwd = resolve(folder ?? (status?.isDirectory() ? program : dirname(program)));
  if (folder !== undefined && !statsAt(cwd)?.isDirectory()) throw new Refusal(`'cwd' is no folder: ${cwd}`);
  if (status === undefined) throw new Refusal(`'program' does not exist: ${program}`);
  const variables = Object.entries(read('env', isVariables, 'an object whose values are strings or null') ?? {});
  return {
    program,
    cwd,
    args: read('args', isTexts, 'a list of strings') ?? [],
    env: Object.fromEntries(variables.map(([name, text]) => [name, text ?? undefined])),
    stopOnEntry: read('stopOnEntry', isFlag, 'true or false') ?? false,
    noDebug: read('noDebug', isFlag, 'true or false') ?? false,
  };
}
