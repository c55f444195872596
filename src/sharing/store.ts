// The master copy of every object that threads share. No thread serves another: each reads and writes this, under a lock.
//
// A node is one object. Its log holds its header (what makes it), its contents at some time, and the edits since.
// A reader remembers how far it has read. Once the edits outweigh the contents, a writer starts the log afresh.
//
// The journal links the nodes in the order of their last change. A thread walks it from the newest back to where it
// last looked, so catching up costs what has changed, and sleeping through a million writes costs no memory.

import { Arena, orderOf, ROOT_WORDS } from './arena';
import { Reader, referencesIn, type Identities, type Writer } from './codec';

/** The address of a node's first word. */
export type NodeId = number;

// A node's words.
const FLAGS = 0;
/** How many threads have a replica. */
const HOLDERS = 1;
const LOG = 2;
const END = 3;
/** How many more words of edits the log may take before it starts afresh. */
const ALLOWANCE = 4;
/** Counts the times that it has done so. In a queue, this is where the first item starts. */
const GENERATION = 5;
/** When it last changed. A double, which cannot wrap. */
const STAMP = 6;
const NEWER = 8;
const OLDER = 9;
/** A short log lies in the node itself. A node with words (words.ts) keeps those here instead. */
const INLINE = 10;
export const NODE_WORDS = 16;
export const INLINE_WORDS = NODE_WORDS - INLINE;

// The flags. The lowest byte is the kind, and the next is the order of the log's block, or 0 if it has none.
const BYTE = 0xff;
const IN_USE = 1 << 16;
const HAS_REFERENCES = 1 << 17;
const HAS_WORDS = 1 << 18;
const MARKED = 1 << 19;

// The store's own words. What is written at every change is apart from the allocator's, and from the lock's.
const CLOCK = ROOT_WORDS;
/** Changes with the clock, and can be read without the lock. */
const TICKS = ROOT_WORDS + 2;
const NEWEST = ROOT_WORDS + 3;
const FREE_NODES = ROOT_WORDS + 16;
/** Nodes come in slabs, whose first word links them. */
const FIRST_SLAB = ROOT_WORDS + 17;
/** Words that the layers above may have. */
export const Root = {
  Directory: ROOT_WORDS + 19,
  SweepDebt: ROOT_WORDS + 20,
  Lock: ROOT_WORDS + 48,
} as const;

const SLAB_ORDER = 12;
/** A log this short is rewritten whole at every change. */
const SMALL_LOG = 16;
/** A loop copies this many words sooner than a view can be made. */
const SMALL_COPY = 48;

/** How far a replica has read. */
export interface Position {
  readonly node: NodeId;
  generation: number;
  end: number;
}

export class Store {
  constructor(readonly arena = new Arena()) {}

  /** The new node has one holder. */
  create(kind: number): NodeId {
    const node = this.arena.words[FREE_NODES] || this.addSlab();
    const { words } = this.arena;
    words[FREE_NODES] = words[node + NEWER];
    words[node + FLAGS] = IN_USE | kind;
    words[node + HOLDERS] = 1;
    words[node + LOG] = node + INLINE;
    words[node + END] = words[node + GENERATION] = words[node + NEWER] = words[node + OLDER] = 0;
    return node;
  }

  /** Gives a new node words that threads use directly. Its log becomes a queue. */
  addWords(node: NodeId, initial: readonly number[]): void {
    const { words } = this.arena;
    words[node + FLAGS] |= HAS_WORDS;
    for (let word = 0; word < INLINE_WORDS; word++)
      words[node + INLINE + word] = word < initial.length ? initial[word] : 0;
  }

  wordsOf(node: NodeId): number {
    return node + INLINE;
  }

  kindOf(node: NodeId): number {
    return this.arena.words[node + FLAGS] & BYTE;
  }

  /** Of its log, in words. */
  sizeOf(node: NodeId): number {
    return this.arena.words[node + END];
  }

  hold(node: NodeId): void {
    this.arena.words[node + HOLDERS]++;
  }

  release(node: NodeId): void {
    this.arena.words[node + HOLDERS]--;
  }

  // Logs.

  append(node: NodeId, { words: source, length, hasReferences }: Writer): void {
    if (this.arena.words[node + END] + length > this.capacityOf(node)) this.move(node, length);
    const { words } = this.arena;
    const at = words[node + LOG] + words[node + END];
    if (length > SMALL_COPY) words.set(source.subarray(0, length), at);
    else for (let index = 0; index < length; index++) words[at + index] = source[index];
    if (hasReferences) words[node + FLAGS] |= HAS_REFERENCES;
    words[node + END] += length;
  }

  /** Makes the writer's words the whole log. */
  restart(node: NodeId, whole: Writer): void {
    const capacity = this.capacityOf(node);
    const fits = whole.length <= capacity && (capacity <= 4 * SMALL_LOG || capacity <= 8 * whole.length);
    if (!fits) this.replaceBlock(node, orderOf(whole.length), 0, 0);
    const { words } = this.arena;
    words[node + END] = 0;
    words[node + GENERATION]++;
    words[node + ALLOWANCE] = whole.length <= SMALL_LOG ? 0 : 2 * whole.length;
    this.append(node, whole);
  }

  /** How many more words of edits the log should take. */
  allowanceOf(node: NodeId): number {
    return this.arena.words[node + ALLOWANCE];
  }

  spend(node: NodeId, size: number): void {
    this.arena.words[node + ALLOWANCE] -= size;
  }

  /** Reads the log from that far in. */
  reader(node: NodeId, identities: Pick<Identities, 'objectOf'>, from = 0): Reader {
    const { words } = this.arena;
    return new Reader(this.arena, identities, words[node + LOG] + from, words[node + LOG] + words[node + END]);
  }

  isAhead(position: Position): boolean {
    return this.arena.words[position.node + END] !== position.end || !this.continues(position);
  }

  /** Whether the log still goes on from what was read. */
  continues({ node, generation }: Position): boolean {
    return this.arena.words[node + GENERATION] === generation;
  }

  catchUp(position: Position): void {
    position.generation = this.arena.words[position.node + GENERATION];
    position.end = this.arena.words[position.node + END];
  }

  /** Where the first item of a queue is in its log. */
  headOf(node: NodeId): number {
    return this.arena.words[node + GENERATION];
  }

  /** Drops the words of a queue that the reader has passed. */
  take(node: NodeId, reader: Reader): void {
    const { words } = this.arena;
    if (reader.isDone) words[node + END] = words[node + GENERATION] = 0;
    else words[node + GENERATION] = reader.at - words[node + LOG];
  }

  // The journal.

  get clock(): number {
    return this.arena.doubles[CLOCK >> 1];
  }

  get ticks(): number {
    return Atomics.load(this.arena.words, TICKS);
  }

  get ticksWhileLocked(): number {
    return this.arena.words[TICKS];
  }

  /** Tells the other holders, if there are any, that the node has changed. */
  announce(node: NodeId): void {
    const { words, doubles } = this.arena;
    if (words[node + HOLDERS] === 1) return;
    doubles[(node + STAMP) >> 1] = ++doubles[CLOCK >> 1];
    words[TICKS]++;
    if (words[NEWEST] === node) return;
    this.unlink(node);
    const newest = words[NEWEST];
    words[node + OLDER] = newest;
    if (newest !== 0) words[newest + NEWER] = node;
    words[NEWEST] = node;
  }

  /** The node that changed last before that one did (or last of all, for 0), if that was after the time. Otherwise 0. */
  changedBefore(node: NodeId, time: number): NodeId {
    const { words, doubles } = this.arena;
    const older = words[node === 0 ? NEWEST : node + OLDER];
    return older !== 0 && doubles[(older + STAMP) >> 1] > time ? older : 0;
  }

  // Reachability.

  referencesOf(node: NodeId, visit: (node: NodeId) => void): void {
    const { words } = this.arena;
    if ((words[node + FLAGS] & HAS_REFERENCES) === 0) return;
    referencesIn(words, words[node + LOG] + this.startOf(node), words[node + LOG] + words[node + END], visit);
  }

  /** Frees every node that no thread holds or can reach. Gives how many words it had to look at. */
  sweep(onFree: (node: NodeId) => void): number {
    const { words } = this.arena;
    const reached: NodeId[] = [];
    const mark = (node: NodeId): void => {
      if ((words[node + FLAGS] & MARKED) === 0) reached.push(node);
      words[node + FLAGS] |= MARKED;
    };
    let work = 0;
    this.forEachNode((root) => {
      if (words[root + HOLDERS] > 0) mark(root);
      for (let node; (node = reached.pop()) !== undefined;) {
        work += NODE_WORDS + ((words[node + FLAGS] & HAS_REFERENCES) === 0 ? 0 : words[node + END]);
        this.referencesOf(node, mark);
      }
    });
    this.forEachNode((node) => {
      if ((words[node + FLAGS] & MARKED) !== 0) return void (words[node + FLAGS] &= ~MARKED);
      onFree(node);
      this.unlink(node);
      this.freeBlock(node);
      words[node + FLAGS] = 0;
      words[node + NEWER] = words[FREE_NODES];
      words[FREE_NODES] = node;
    });
    return work;
  }

  forEachNode(visit: (node: NodeId) => void): void {
    const { words } = this.arena;
    for (let slab = words[FIRST_SLAB]; slab !== 0; slab = words[slab]) {
      for (let node = slab + (1 << SLAB_ORDER) - NODE_WORDS; node > slab; node -= NODE_WORDS)
        if (words[node + FLAGS] !== 0) visit(node);
    }
  }

  /** Gives its first node, which leads to the rest. */
  private addSlab(): NodeId {
    const slab = this.arena.allocate(SLAB_ORDER);
    const { words } = this.arena;
    const end = slab + (1 << SLAB_ORDER);
    for (let node = slab + NODE_WORDS; node < end; node += NODE_WORDS) {
      words[node + FLAGS] = 0;
      words[node + NEWER] = node + NODE_WORDS < end ? node + NODE_WORDS : 0;
    }
    words[slab] = words[FIRST_SLAB];
    words[FIRST_SLAB] = slab;
    return slab + NODE_WORDS;
  }

  private unlink(node: NodeId): void {
    const { words } = this.arena;
    const newer = words[node + NEWER];
    const older = words[node + OLDER];
    if (newer !== 0) words[newer + OLDER] = older;
    else if (words[NEWEST] === node) words[NEWEST] = older;
    if (older !== 0) words[older + NEWER] = newer;
    words[node + NEWER] = words[node + OLDER] = 0;
  }

  private startOf(node: NodeId): number {
    return (this.arena.words[node + FLAGS] & HAS_WORDS) === 0 ? 0 : this.headOf(node);
  }

  private capacityOf(node: NodeId): number {
    const flags = this.arena.words[node + FLAGS];
    const order = (flags >> 8) & BYTE;
    return order !== 0 ? 1 << order : (flags & HAS_WORDS) === 0 ? INLINE_WORDS : 0;
  }

  /** Moves the log to a block with room for more, leaving behind what has been taken from a queue. */
  private move(node: NodeId, more: number): void {
    const start = this.startOf(node);
    const size = this.arena.words[node + END] - start;
    this.replaceBlock(node, orderOf(size + Math.max(more, start > 0 ? size : 0)), start, size);
    this.arena.words[node + END] = size;
    if (start > 0) this.arena.words[node + GENERATION] = 0;
  }

  /** If there is no room, the old block stays as it was. */
  private replaceBlock(node: NodeId, order: number, start: number, kept: number): void {
    const block = this.arena.allocate(order);
    const { words } = this.arena;
    if (kept > 0) words.copyWithin(block, words[node + LOG] + start, words[node + LOG] + start + kept);
    this.freeBlock(node);
    words[node + LOG] = block;
    words[node + FLAGS] = (words[node + FLAGS] & ~(BYTE << 8)) | (order << 8);
  }

  private freeBlock(node: NodeId): void {
    const { words } = this.arena;
    const order = (words[node + FLAGS] >> 8) & BYTE;
    if (order !== 0) this.arena.free(words[node + LOG], order);
  }
}
