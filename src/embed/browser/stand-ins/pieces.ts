import { countPass } from '../../../vm/limits';

const PIECE_LENGTH = 1 << 16;

/** Nothing can cut a library off in a browser, so it gets long data in pieces, with a look at the clock between them. */
export function inPieces(data: Uint8Array, take: (piece: Uint8Array, isLast: boolean) => unknown): void {
  for (let start = 0; start === 0 || start < data.length; start += PIECE_LENGTH) {
    const piece = data.subarray(start, start + PIECE_LENGTH);
    countPass(piece.length);
    take(piece, start + PIECE_LENGTH >= data.length);
  }
}
