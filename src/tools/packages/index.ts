// `blade --init`, `--install` and `--uninstall`. docs/packages.md says what they do.

import { Fault } from '../../vm/errors';
import { interruptionBySignal } from '../common/interruption';
import { complain, print, STATUS, UsageError } from '../common/outcome';
import type { Invocation, Tool } from '../common/tool';
import { init } from './init';
import { install } from './install';
import { DEFAULT_REPOSITORY, repositoryUrl } from './manifest';
import { explained, printable, problem } from './problems';
import { Progress } from './progress';
import { withProject, type Errand, type Project } from './project';
import { uninstall } from './uninstall';

type Flag = 'repo' | 'update' | 'run-scripts';

function repositoryIn({ given }: Invocation<Flag>): string | undefined {
  const text = given.get('repo');
  return text === undefined ? undefined : repositoryUrl(text);
}

async function telling(act: () => string[] | Promise<string[]>, interruption?: AbortSignal): Promise<number> {
  try {
    print(`${printable((await act()).join('\n'))}\n`);
    return STATUS.success;
  } catch (error) {
    if (interruption?.aborted) {
      complain('blade: interrupted\n');
      return STATUS.interrupted;
    }
    const fault = explained(error);
    throw fault instanceof Fault ? problem(printable(fault.message)) : fault;
  }
}

function changing(
  { given, options }: Invocation<Flag>,
  change: (project: Project, errand: Errand) => Promise<string[]>,
): Promise<number> {
  const interruption = interruptionBySignal();
  const scriptFlags = [`--allow=${options.allow?.join(',') ?? ''}`, ...(options.compat ? ['--compat'] : [])];
  const errand = { progress: new Progress(), interruption, runsScripts: given.has('run-scripts'), scriptFlags };
  return telling(() => withProject(errand, (project) => change(project, errand)), interruption);
}

export const runInit: Tool<Flag> = (invocation) => {
  if (invocation.operands.length > 1) throw new UsageError('--init takes one folder at most');
  return telling(() => init(invocation.operands.at(0) ?? '.', repositoryIn(invocation) ?? DEFAULT_REPOSITORY));
};

export const runInstall: Tool<Flag> = (invocation) => {
  const terms = { repository: repositoryIn(invocation), updatesAll: invocation.given.has('update') };
  return changing(invocation, (project, errand) => install(project, invocation.operands, terms, errand));
};

export const runUninstall: Tool<Flag> = (invocation) => {
  if (invocation.operands.length === 0) throw new UsageError('--uninstall needs the names of the packages');
  return changing(invocation, (project, errand) => uninstall(project, invocation.operands, errand));
};
