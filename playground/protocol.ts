// What the page and its workers say to each other.

/** The name that errors give the program. */
export const FILE = 'main.b';

export interface Request {
  readonly action: 'run' | 'check';
  readonly code: string;
  readonly input?: string;
}

export interface Piece {
  readonly stream: 'stdout' | 'stderr';
  readonly text: string;
}

export interface Problem {
  readonly message: string;
  readonly report: string;
  /** Both count from 1, and the column in characters. Absent unless the place is in the program. */
  readonly line?: number;
  readonly column?: number;
}

export interface Ending {
  readonly kind: 'ended';
  readonly milliseconds: number;
  readonly status?: number;
  readonly problem?: Problem;
}

export interface Written {
  readonly kind: 'output';
  readonly pieces: readonly Piece[];
  /** Something before these has been dropped. */
  readonly isCut: boolean;
}

export type Reply = Written | Ending;
