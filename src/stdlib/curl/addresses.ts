// What `RESOLVE` has told a Curl. libcurl moves the entries to its cache of names at the next transfer, where they
// outlive the option and `reset()`. `_addresses` has the last entry for each host and port, to fill another handle's cache.

import { edit, type Instance } from '../../vm/values/class';
import { textsIn, valuesOf } from './history';
import { optionId } from './options';
import type { Session } from './session';

const RESOLVE = optionId('RESOLVE');
const HOST_AND_PORT = /^[+-]?((?:\[[^\]]*\]|[^:]*):\d+)/;

function allEntries(handle: Instance): string[] {
  return [handle.$_addresses, ...valuesOf(handle, RESOLVE)].flatMap(textsIn);
}

/** For before a transfer. */
export function restoreAddresses(handle: Instance, session: Session): void {
  if (session.addresses !== handle.$_addresses) session.easy.setList(RESOLVE, allEntries(handle));
}

/** For after a transfer that has read the entries. */
export function keepAddresses(handle: Instance, session: Session): void {
  const latest = new Map(allEntries(handle).map((entry) => [HOST_AND_PORT.exec(entry)?.[1].toLowerCase(), entry]));
  if (latest.size > 0) session.addresses = edit(handle).$_addresses = [...latest.values()];
}
