// The checking mode. After every synchronisation each replica is compared in full with the store, so a write that went
// round the barrier, or an edit that says the wrong thing, is found at once. It is slow, and meant for tests.

import { Fault } from '../vm/errors';
import type { Replicas } from './replicas';

export const isAuditing = process.env.BLADE_CHECK_SHARING === '1';

export function audit(replicas: Replicas): void {
  const lost = replicas.table.all().find((replica) => !replica.matches(replicas.contentsOf(replica)));
  replicas.fillAdopted();
  if (lost === undefined) return;
  const message = `internal error: a write near ${lost.kind.describe?.(lost.object, '??', undefined) ?? 'a module'} was lost`;
  throw new Fault('Exception', message, 'this is a bug in blade-ts; please report it');
}
