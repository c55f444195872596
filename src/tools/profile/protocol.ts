// What the VMs of a process share with its sampler, which is a thread of its own.

import type { MessagePort } from 'node:worker_threads';
import type { Source } from '../../lexer/source';
import { MAX_CALL_DEPTH } from '../../vm/limits';

/** A BroadcastChannel, since a worker that is started later can find one by its name. */
export const CHANNEL = 'blade profile';

/** What the one word of `SamplerData.stage` goes through. */
export const STAGE = { starting: 0, sampling: 1, stopping: 2, stopped: 3 } as const;

export interface SamplerData {
  readonly stage: Int32Array;
  /** Where child processes leave their profiles, if anywhere. */
  readonly folder: string | undefined;
  /** For the finished profile. A child process has none. */
  readonly port: MessagePort | undefined;
}

/** One VM's stack, as its beacon shows it. */
export interface Board {
  /** As the beacon's. */
  readonly here: Int32Array;
  readonly isBlocked: Int32Array;
  readonly positions: Int32Array;
  /** For each interpreted frame, the serial of its routine. */
  readonly serials: Int32Array;
}

const DEPTHS = MAX_CALL_DEPTH + 2;
export const BOARD_BYTES = (3 + 2 * DEPTHS) * Int32Array.BYTES_PER_ELEMENT;

/** `here` is beside the outermost positions, so that one cache line gives the sampler all of a shallow stack. */
export function boardIn(memory: ArrayBufferLike): Board {
  const words = new Int32Array(memory);
  return {
    here: words.subarray(0, 2),
    isBlocked: words.subarray(2, 3),
    positions: words.subarray(3, 3 + DEPTHS),
    serials: words.subarray(3 + DEPTHS),
  };
}

export interface RoutineNews {
  readonly name: string;
  /** An index of the VM's sources. */
  readonly source: number;
  readonly origins: Int32Array;
}

/** What the numbers on a VM's board mean. Each list goes on from that of the VM's last news. */
export interface News {
  readonly thread: number;
  readonly memory: SharedArrayBuffer;
  readonly sources: Source[];
  /** By serial, from 1. */
  readonly routines: RoutineNews[];
  /** For each mark, a serial and a position. */
  readonly marks: number[];
}
