// The one lock of a store. It is mostly held for well under a microsecond, so a thread spins before it sleeps.

import { POLL_SLICE_MS } from '../system/waiting';
import type { Arena } from './arena';
import { Root } from './store';
import { Words } from './words';

const OWNER = 0;
const SLEEPERS = 1;
const FREE = 0;
/** How many times a sleeper wakes unaided before it asks whether the owner still exists. */
const PATIENCE = 16;

export class StoreLock {
  hasDied: (owner: number) => boolean = () => false;
  private readonly words: Words;

  /** `me` is not 0. */
  constructor(
    private readonly arena: Arena,
    private readonly me: number,
  ) {
    this.words = Words.at(arena, Root.Lock);
  }

  get isHeld(): boolean {
    return this.words.holds(OWNER, this.me);
  }

  acquire(): void {
    if (Atomics.compareExchange(this.arena.words, Root.Lock + OWNER, FREE, this.me) !== FREE) this.contend();
    this.arena.refresh();
  }

  release(): void {
    const { words } = this.arena;
    Atomics.store(words, Root.Lock + OWNER, FREE);
    if (words[Root.Lock + SLEEPERS] !== 0) this.words.wake(OWNER, 1);
  }

  private contend(): void {
    const { words, me } = this;
    for (let timeouts = 0; !words.replace(OWNER, FREE, me);) {
      const owner = words.load(OWNER);
      // Ctrl-C may have cut this thread off with the store locked.
      if (owner === me) return;
      if (owner === FREE || words.changesSoon(OWNER, owner)) continue;
      words.add(SLEEPERS, 1);
      const wasWoken = words.sleep(OWNER, owner, POLL_SLICE_MS);
      words.add(SLEEPERS, -1);
      if (!wasWoken && ++timeouts % PATIENCE === 0 && this.hasDied(owner)) words.replace(OWNER, owner, FREE);
    }
  }
}
