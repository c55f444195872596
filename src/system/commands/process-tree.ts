import fs from 'node:fs';
import { succeeds } from '../errors';

/** None where Linux does not list them. */
function childrenOf(id: number): number[] {
  let listed = '';
  succeeds(() => {
    for (const task of fs.readdirSync(`/proc/${id}/task`))
      listed += fs.readFileSync(`/proc/${id}/task/${task}/children`, 'latin1');
  });
  return (listed.match(/\d+/g) ?? []).map(Number);
}

/** Each is stopped first, so that it neither starts another child nor frees the id of one. */
export function killWithDescendants(id: number): void {
  if (!succeeds(() => process.kill(id, 'SIGSTOP'))) return;
  childrenOf(id).forEach(killWithDescendants);
  succeeds(() => process.kill(id, 'SIGKILL'));
}
