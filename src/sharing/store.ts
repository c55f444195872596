// The master copy of every object that threads share. No thread serves another: each reads and writes this, under a lock.
//
// A node is one object. Its log holds its header (what makes it), its contents at some time, and the edits since.
// A reader remembers how far it has read. Once the edits outweigh the contents, a writer starts the log afresh.
//
// The journal links the nodes in the order of their last change. A thread walks it from the newest back to where it
// last looked, so catching up costs what has changed, and sleeping through a million writes costs no memory.

import { Arena, orderOf } from './arena';
import { Reader, referencesIn, type Identities, type Writer } from './codec';

/** The address of a node's first word. */
export type NodeId = number;

// These are enums because the build writes those out as numbers, and each worker runs this code cold.

/** A node's words. */
enum Node {
  Flags,
  /** How many threads have a replica. */
  Holders,
  Log,
  End,
  /** How many more words of edits the log may take before it starts afresh. */
  Allowance,
  /** Counts the times that it has done so. In a queue, this is where the first item starts. */
  Generation,
  /** When it last changed. A double, which cannot wrap. */
  Stamp,
  Newer = 8,
  Older,
  /** A short log lies in the node itself. A node with words (words.ts) keeps those here instead. */
  Inline,
}

enum Size {
  Node = 16,
  Inline = 6,
}

/** The lowest byte is the kind, and the next is the order of the log's block, or 0 if it has none. */
enum Flag {
  Byte = 0xff,
  InUse = 0x1_0000,
  HasReferences = 0x2_0000,
  HasWords = 0x4_0000,
  Marked = 0x8_0000,
}

/** The store's own words, which follow the arena's. Those that change at different times lie in different cache lines. */
export enum Root {
  Clock = 32,
  /** Changes with the clock, and can be read without the lock. */
  Ticks = 34,
  Newest,
  /** Two words. */
  Lock,
  FreeNodes = 48,
  /** Nodes come in slabs, whose first word links them. */
  FirstSlab,
  Directory,
  SweepDebt,
  /** Counts the times that a thread has let go of replicas. */
  Releases,
}

const SLAB_ORDER = 12;
/** A log this short is rewritten whole at every change. */
const SMALL_LOG = 16;
const EDITS_PER_CONTENTS = 3;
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
    const node = this.arena.words[Root.FreeNodes] || this.addSlab();
    const { words } = this.arena;
    words[Root.FreeNodes] = words[node + Node.Newer];
    words[node + Node.Flags] = Flag.InUse | kind;
    words[node + Node.Holders] = 1;
    words[node + Node.Log] = node + Node.Inline;
    words[node + Node.End] = words[node + Node.Generation] = words[node + Node.Newer] = words[node + Node.Older] = 0;
    return node;
  }

  /** Gives a new node words that threads use directly. Its log becomes a queue. */
  addWords(node: NodeId, initial: readonly number[]): void {
    const { words } = this.arena;
    words[node + Node.Flags] |= Flag.HasWords;
    for (let word = 0; word < initial.length; word++) words[node + Node.Inline + word] = initial[word];
  }

  wordsOf(node: NodeId): number {
    return node + Node.Inline;
  }

  kindOf(node: NodeId): number {
    return this.arena.words[node + Node.Flags] & Flag.Byte;
  }

  /** Of its log, in words. */
  sizeOf(node: NodeId): number {
    return this.arena.words[node + Node.End];
  }

  hold(node: NodeId): void {
    this.arena.words[node + Node.Holders]++;
  }

  release(node: NodeId): void {
    this.arena.words[node + Node.Holders]--;
  }

  // Logs.

  append(node: NodeId, { words: source, length, hasReferences }: Writer): void {
    if (this.arena.words[node + Node.End] + length > this.capacityOf(node)) this.move(node, length);
    const { words } = this.arena;
    const at = words[node + Node.Log] + words[node + Node.End];
    if (length > SMALL_COPY) words.set(source.subarray(0, length), at);
    else for (let index = 0; index < length; index++) words[at + index] = source[index];
    if (hasReferences) words[node + Node.Flags] |= Flag.HasReferences;
    words[node + Node.End] += length;
  }

  /** Makes the writer's words the whole log. */
  restart(node: NodeId, whole: Writer): void {
    const capacity = this.capacityOf(node);
    const fits = whole.length <= capacity && (capacity <= 4 * SMALL_LOG || capacity <= 8 * whole.length);
    if (!fits) this.replaceBlock(node, orderOf(whole.length), 0, 0);
    const { words } = this.arena;
    words[node + Node.End] = 0;
    words[node + Node.Generation]++;
    words[node + Node.Allowance] = whole.length <= SMALL_LOG ? 0 : EDITS_PER_CONTENTS * whole.length;
    this.append(node, whole);
  }

  /** How many more words of edits the log should take. */
  allowanceOf(node: NodeId): number {
    return this.arena.words[node + Node.Allowance];
  }

  spend(node: NodeId, size: number): void {
    this.arena.words[node + Node.Allowance] -= size;
  }

  /** Reads the log from that far in. */
  reader(node: NodeId, identities: Pick<Identities, 'objectOf'>, from = 0): Reader {
    const { words } = this.arena;
    return new Reader(
      this.arena,
      identities,
      words[node + Node.Log] + from,
      words[node + Node.Log] + words[node + Node.End],
    );
  }

  isAhead(position: Position): boolean {
    return this.arena.words[position.node + Node.End] !== position.end || !this.continues(position);
  }

  /** Whether the log still goes on from what was read. */
  continues({ node, generation }: Position): boolean {
    return this.arena.words[node + Node.Generation] === generation;
  }

  catchUp(position: Position): void {
    position.generation = this.arena.words[position.node + Node.Generation];
    position.end = this.arena.words[position.node + Node.End];
  }

  /** Where the first item of a queue is in its log. */
  headOf(node: NodeId): number {
    return this.arena.words[node + Node.Generation];
  }

  /** Drops the words of a queue that the reader has passed. */
  take(node: NodeId, reader: Reader): void {
    const { words } = this.arena;
    if (reader.isDone) words[node + Node.End] = words[node + Node.Generation] = 0;
    else words[node + Node.Generation] = reader.at - words[node + Node.Log];
  }

  // The journal.

  get clock(): number {
    return this.arena.doubles[Root.Clock >> 1];
  }

  get ticks(): number {
    return Atomics.load(this.arena.words, Root.Ticks);
  }

  get ticksWhileLocked(): number {
    return this.arena.words[Root.Ticks];
  }

  /** Tells the other holders, if there are any, that the node has changed. */
  announce(node: NodeId): void {
    const { words, doubles } = this.arena;
    if (words[node + Node.Holders] === 1) return;
    doubles[(node + Node.Stamp) >> 1] = ++doubles[Root.Clock >> 1];
    words[Root.Ticks]++;
    if (words[Root.Newest] === node) return;
    this.unlink(node);
    const newest = words[Root.Newest];
    words[node + Node.Older] = newest;
    if (newest !== 0) words[newest + Node.Newer] = node;
    words[Root.Newest] = node;
  }

  /** The node that changed last before that one did (or last of all, for 0), if that was after the time. Otherwise 0. */
  changedBefore(node: NodeId, time: number): NodeId {
    const { words, doubles } = this.arena;
    const older = words[node === 0 ? Root.Newest : node + Node.Older];
    return older !== 0 && doubles[(older + Node.Stamp) >> 1] > time ? older : 0;
  }

  // Reachability.

  referencesOf(node: NodeId, visit: (node: NodeId) => void): void {
    const { words } = this.arena;
    if ((words[node + Node.Flags] & Flag.HasReferences) === 0) return;
    referencesIn(
      words,
      words[node + Node.Log] + this.startOf(node),
      words[node + Node.Log] + words[node + Node.End],
      visit,
    );
  }

  /** Frees every node that no thread holds or can reach, but for the `ignored` holds. Gives how many words it looked at. */
  sweep(ignored: (node: NodeId) => number, onFree: (node: NodeId) => void): number {
    const { words } = this.arena;
    const reached: NodeId[] = [];
    const mark = (node: NodeId): void => {
      if ((words[node + Node.Flags] & Flag.Marked) === 0) reached.push(node);
      words[node + Node.Flags] |= Flag.Marked;
    };
    let work = 0;
    this.forEachNode((root) => {
      if (words[root + Node.Holders] > ignored(root)) mark(root);
      for (let node; (node = reached.pop()) !== undefined;) {
        work += Size.Node + ((words[node + Node.Flags] & Flag.HasReferences) === 0 ? 0 : words[node + Node.End]);
        this.referencesOf(node, mark);
      }
    });
    this.forEachNode((node) => {
      if ((words[node + Node.Flags] & Flag.Marked) !== 0) return void (words[node + Node.Flags] &= ~Flag.Marked);
      onFree(node);
      this.unlink(node);
      this.freeBlock(node);
      words[node + Node.Flags] = 0;
      words[node + Node.Newer] = words[Root.FreeNodes];
      words[Root.FreeNodes] = node;
    });
    return work;
  }

  forEachNode(visit: (node: NodeId) => void): void {
    const { words } = this.arena;
    for (let slab = words[Root.FirstSlab]; slab !== 0; slab = words[slab]) {
      for (let node = slab + (1 << SLAB_ORDER) - Size.Node; node > slab; node -= Size.Node)
        if (words[node + Node.Flags] !== 0) visit(node);
    }
  }

  /** Gives its first node, which leads to the rest. */
  private addSlab(): NodeId {
    const slab = this.arena.allocate(SLAB_ORDER);
    const { words } = this.arena;
    const end = slab + (1 << SLAB_ORDER);
    for (let node = slab + Size.Node; node < end; node += Size.Node) {
      words[node + Node.Flags] = 0;
      words[node + Node.Newer] = node + Size.Node < end ? node + Size.Node : 0;
    }
    words[slab] = words[Root.FirstSlab];
    words[Root.FirstSlab] = slab;
    return slab + Size.Node;
  }

  private unlink(node: NodeId): void {
    const { words } = this.arena;
    const newer = words[node + Node.Newer];
    const older = words[node + Node.Older];
    if (newer !== 0) words[newer + Node.Older] = older;
    else if (words[Root.Newest] === node) words[Root.Newest] = older;
    if (older !== 0) words[older + Node.Newer] = newer;
    words[node + Node.Newer] = words[node + Node.Older] = 0;
  }

  private startOf(node: NodeId): number {
    return (this.arena.words[node + Node.Flags] & Flag.HasWords) === 0 ? 0 : this.headOf(node);
  }

  private capacityOf(node: NodeId): number {
    const flags = this.arena.words[node + Node.Flags];
    const order = (flags >> 8) & Flag.Byte;
    return order !== 0 ? 1 << order : (flags & Flag.HasWords) === 0 ? Size.Inline : 0;
  }

  /** Moves the log to a block with room for more, leaving behind what has been taken from a queue. */
  private move(node: NodeId, more: number): void {
    const start = this.startOf(node);
    const size = this.arena.words[node + Node.End] - start;
    this.replaceBlock(node, orderOf(size + Math.max(more, start > 0 ? size : 0)), start, size);
    this.arena.words[node + Node.End] = size;
    if (start > 0) this.arena.words[node + Node.Generation] = 0;
  }

  /** If there is no room, the old block stays as it was. */
  private replaceBlock(node: NodeId, order: number, start: number, kept: number): void {
    const block = this.arena.allocate(order);
    const { words } = this.arena;
    if (kept > 0) words.copyWithin(block, words[node + Node.Log] + start, words[node + Node.Log] + start + kept);
    this.freeBlock(node);
    words[node + Node.Log] = block;
    words[node + Node.Flags] = (words[node + Node.Flags] & ~(Flag.Byte << 8)) | (order << 8);
  }

  private freeBlock(node: NodeId): void {
    const { words } = this.arena;
    const order = (words[node + Node.Flags] >> 8) & Flag.Byte;
    if (order !== 0) this.arena.free(words[node + Node.Log], order);
  }
}
