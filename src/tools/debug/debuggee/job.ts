// Runs the program, in the process that the adapter has started for it.

import { Blade } from '../../../embed/node';
import { readStandardInput } from '../../common/files';
import { becomeLeader } from '../../common/leader';
import { attempt, UsageError } from '../../common/outcome';
import type { Job } from '../messages';

/** Gives the exit status. */
export function runJob(): number {
  // Not among the arguments, where other users could read the adapter's secret.
  const given = Buffer.from(readStandardInput()).toString();
  if (!given.startsWith('{"program":')) throw new UsageError('--as-debuggee is for --debug itself to use');
  const { program, options, address } = JSON.parse(given) as Job;
  becomeLeader();
  const rigging = { tool: 'debug', settings: JSON.stringify({ address }) };
  const blade = new Blade({ ...options, ...(address && { jit: false }), rigging });
  Blade.engineOf(blade).vm.runsOnce = true;
  const status = attempt(() => blade.execute(blade.compileFile(program)));
  const closing = attempt(() => blade.close());
  return status || closing;
}
