// The memory that the child's two threads share: the one that runs scripts, and its sentinel.

export enum Word {
  /** 1 once the sentinel is on duty. */
  Ready,
  /** The id of the host's outermost request that is being served, or 0. */
  Run,
  /** The same, but it stays when that has been answered. */
  Begun,
  /** As `Run`, but only while V8 may safely cut the thread off. The sentinel makes it `CUTTING_OFF` before it does. */
  Exposed,
  /** The id of the last run that the host wanted stopped. */
  Stop,
}

export const WORD_COUNT = 5;
export const CUTTING_OFF = -1;

export interface SentinelData {
  readonly words: Int32Array;
  /** By how many bytes the process may grow. */
  readonly growthLimit: number;
}
