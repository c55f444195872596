// What the relay of a process and the mailboxes of its VMs have in common.

import type { Address } from '../messages';

/** Where a VM posts the name of a broadcast channel of its own. The relay joins that to a socket. */
export const RECEPTION = 'blade debugger';

/** The first of the shared words counts the messages for any VM. The others count the hits of breakpoints. */
export const BELL = 0;
export const HIT_WORDS = 1 << 16;

export interface RelayData {
  readonly address: Address;
  readonly words: Int32Array;
}
