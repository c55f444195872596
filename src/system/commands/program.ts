// A program that is run without a shell: what is asked, what comes of it, and where it is found.

import fs from 'node:fs';
import { basename, delimiter, extname, resolve } from 'node:path';
import { CONVENTIONS } from '../../native/os/conventions';
import { succeeds, systemFault, systemPath } from '../errors';
import { valueIn } from '../process/environment';
import { isFile, isFolder, statsAt } from '../stats';

export interface Launch {
  readonly argv: readonly string[];
  readonly input: Uint8Array | undefined;
  readonly folder: string | undefined;
  /** Each as `name=value`. */
  readonly variables: readonly string[];
  readonly timeoutMs: number;
}

export interface Outcome {
  readonly status: number;
  readonly stdout: Uint8Array;
  readonly stderr: Uint8Array;
  readonly isLate: boolean;
}

export const failureOf = ({ argv }: Launch): string => `could not run ${argv[0]}`;

const isRunnable = (path: string): boolean => succeeds(() => fs.accessSync(systemPath(path), fs.constants.X_OK));

/** With the program's whole path. A bare name is sought on the PATH that it is to have, and a path from its folder. */
export function located(launch: Launch): Launch {
  const { argv, folder, variables } = launch;
  const [name] = argv;
  if (folder !== undefined && !isFolder(folder))
    throw systemFault(statsAt(folder) ? 'ENOTDIR' : 'ENOENT', `${failureOf(launch)} in ${folder}`);
  const path = (valueIn(variables, 'PATH') ?? process.env.PATH ?? '').split(delimiter).filter((entry) => entry !== '');
  const { programSuffixes } = CONVENTIONS;
  const suffixes = programSuffixes.includes(extname(name).toLowerCase()) ? [''] : programSuffixes;
  const files = (basename(name) === name ? path : ['.'])
    .flatMap((base) => suffixes.map((suffix) => resolve(folder ?? '.', base.replaceAll('"', ''), name + suffix)))
    .filter(isFile);
  const program = files.find(isRunnable);
  if (program === undefined) throw systemFault(files.length > 0 ? 'EACCES' : 'ENOENT', failureOf(launch));
  return { ...launch, argv: [program, ...argv.slice(1)] };
}
