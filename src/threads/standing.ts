import type { Words } from '../sharing/words';

/**
 * What a fiber's operation had achieved by waiting. The operation starts again, here or in a worker, and takes it over:
 * a sender or a receiver stays counted, and an `await` goes on though the thread has been detached meanwhile.
 */
export type Standing = readonly [words: Words, countedIn: number | null];

/** For an operation that will not start again. The caller holds the store's lock, if there are workers. */
export function withdraw([words, countedIn]: Standing): void {
  if (countedIn !== null) words.poke(countedIn, words.peek(countedIn) - 1);
}
