// `blade --profile`: runs a script beside a sampler, and then says where its time went.

import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { succeeds } from '../../system/errors';
import { reportPath, writeReport } from '../common/files';
import { complain, UsageError } from '../common/outcome';
import type { Tool } from '../common/tool';
import { cpuProfileOf } from './cpuprofile';
import { reportOf } from './report';
import { Sampler } from './sampler';

/** Without one, child processes are left out. */
function makeFolderForChildren(): string | undefined {
  let folder: string | undefined;
  succeeds(() => (folder = fs.mkdtempSync(resolve(tmpdir(), 'blade-profile-'))));
  return folder;
}

export const runProfile: Tool<'profile-out' | 'code' | 'check'> = (invocation) => {
  const { given, operands, runScript } = invocation;
  if (given.has('check')) throw new UsageError('--profile and --check cannot be used together');
  if (operands.length === 0 && !given.has('code')) throw new UsageError('--profile needs a script to run');
  // The script may change the working folder.
  const [home, out] = [process.cwd(), reportPath(invocation, 'profile-out')];
  const folder = makeFolderForChildren();
  try {
    const sampler = new Sampler('command', folder);
    const status = runScript({ tool: 'profile', settings: folder ?? '' });
    const elapsed = performance.now() - (sampler.startedAt ?? 0);
    const profile = sampler.stop();
    if (profile === undefined) return status;
    complain(reportOf(profile, elapsed, home));
    if (out !== undefined) writeReport(resolve(home, out), JSON.stringify(cpuProfileOf(profile)));
    return status;
  } finally {
    if (folder !== undefined) succeeds(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  }
};
