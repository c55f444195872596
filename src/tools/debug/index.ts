// `blade --debug`

import { UsageError } from '../common/outcome';
import type { Tool } from '../common/tool';
import type * as session from './adapter/session';
import type * as job from './debuggee/job';

export const runDebugger: Tool<'as-debuggee'> = ({ operands, given, options }) => {
  if (given.has('as-debuggee')) return (require('./debuggee/job') as typeof job).runJob();
  if (operands.length > 0) throw new UsageError('--debug takes no files; an editor starts it, and names the program');
  return (require('./adapter/session') as typeof session).serve(options);
};
