// The master copy of every object that threads share. No thread serves another: each reads and writes this, under a lock.
//
// A node is one object. Its log holds its header (what makes it), its contents at some time, and the edits since.
// A reader remembers how far it has read. Once the edits outweigh the contents, a writer starts the log afresh.

import { Arena, ROOT_WORDS } from './arena';
import { referencesIn, type Encoded, type Stretch } from './codec';

/** The index of a node's first word. */
export type NodeId = number;

// A node's words.
const KIND = 0;
/** How many threads have a replica. */
const HOLDERS = 1;
const NEXT = 2;
const FLAGS = 3;
const LOG = 4;
const CAPACITY = 5;
const HEADER_END = 6;
/** Where the contents start. In a queue this moves on as items are taken. */
const START = 7;
const END = 8;
const FRESH_SIZE = 9;
/** Counts the times that the log was started afresh. */
const GENERATION = 10;
const NODE_BYTES = 64;

const HAS_REFERENCES = 1;
const MARKED = 2;

// The store's own words.
const FIRST_NODE = ROOT_WORDS;
const RELEASES = ROOT_WORDS + 1;
const LAST_SERIAL = ROOT_WORDS + 2;

/** Edits may always take this much, so that a small object's log is not rewritten at each. */
const SLACK_BYTES = 64;
/** A loop copies this many sooner than a view can be made. */
const SMALL_BYTES = 64;

/** How far a replica has read. */
export interface Position {
  generation: number;
  end: number;
}

export class Store {
  constructor(readonly arena = new Arena()) {}

  /** The new node has one holder. */
  create(kind: number): NodeId {
    const node = this.arena.allocate(NODE_BYTES) >> 2;
    const { words } = this.arena;
    for (let word = 0; word <= GENERATION; word++) words[node + word] = 0;
    words[node + KIND] = kind;
    words[node + HOLDERS] = 1;
    words[node + NEXT] = words[FIRST_NODE];
    words[FIRST_NODE] = node;
    return node;
  }

  /** A number that no thread has had before. */
  nextSerial(): number {
    return ++this.arena.words[LAST_SERIAL];
  }

  kindOf(node: NodeId): number {
    return this.arena.words[node + KIND];
  }

  hold(node: NodeId): void {
    this.arena.words[node + HOLDERS]++;
  }

  release(node: NodeId): void {
    this.arena.words[node + HOLDERS]--;
    this.arena.words[RELEASES]++;
  }

  /** Changes whenever a sweep may have something new to find. */
  get releases(): number {
    return this.arena.words[RELEASES];
  }

  setHeader(node: NodeId, header: Encoded): void {
    this.append(node, header);
    const { words } = this.arena;
    words[node + HEADER_END] = words[node + START] = words[node + END];
  }

  append(node: NodeId, { buffer, length, hasReferences }: Encoded): void {
    if (length === 0) return;
    if (this.arena.words[node + END] + length > this.arena.words[node + CAPACITY]) this.move(node, length);
    const { words } = this.arena;
    const { bytes } = this.arena;
    const at = words[node + LOG] + words[node + END];
    if (length > SMALL_BYTES) bytes.set(buffer.subarray(0, length), at);
    else for (let index = 0; index < length; index++) bytes[at + index] = buffer[index];
    if (hasReferences) words[node + FLAGS] |= HAS_REFERENCES;
    if (words[node + END] === words[node + START]) words[node + FRESH_SIZE] = length;
    words[node + END] += length;
  }

  /** Whether the log should be started afresh rather than grow by that much. */
  isBloatedBy(node: NodeId, size: number): boolean {
    const { words } = this.arena;
    return words[node + END] - words[node + START] + size > 2 * words[node + FRESH_SIZE] + SLACK_BYTES;
  }

  restart(node: NodeId, contents: Encoded): void {
    // Making room first keeps the old log whole if there is none.
    const needed = this.arena.words[node + START] + contents.length;
    if (needed > this.arena.words[node + CAPACITY]) this.move(node, needed - this.arena.words[node + END]);
    const { words } = this.arena;
    words[node + END] = words[node + START];
    words[node + GENERATION]++;
    this.append(node, contents);
  }

  header(node: NodeId): Stretch {
    return this.stretch(node, 0, this.arena.words[node + HEADER_END]);
  }

  isAhead(node: NodeId, { generation, end }: Position): boolean {
    const { words } = this.arena;
    return words[node + END] !== end || words[node + GENERATION] !== generation;
  }

  /** Whether `unread` goes on from what was read before, rather than from nothing. */
  continues(node: NodeId, { generation }: Position): boolean {
    return this.arena.words[node + GENERATION] === generation;
  }

  /** Without a position, the whole log after the header. */
  unread(node: NodeId, position?: Position): Stretch {
    const { words } = this.arena;
    return this.stretch(
      node,
      position && this.continues(node, position) ? position.end : words[node + START],
      words[node + END],
    );
  }

  catchUp(node: NodeId, position: Position): void {
    position.generation = this.arena.words[node + GENERATION];
    position.end = this.arena.words[node + END];
  }

  /** Drops bytes from the front of a queue's log. */
  take(node: NodeId, size: number): void {
    this.arena.words[node + START] += size;
  }

  /**
   * Frees every node that only the calling thread could ever see again, and gives those that it held.
   * `holds` says how many of a node's holders to disregard. Also gives a measure of the work done.
   */
  sweep(holds: (node: NodeId) => number): { readonly freed: NodeId[]; readonly work: number } {
    const { words } = this.arena;
    const reached: NodeId[] = [];
    const mark = (node: NodeId): void => {
      if ((words[node + FLAGS] & MARKED) === 0) reached.push(node);
      words[node + FLAGS] |= MARKED;
    };
    for (let node = words[FIRST_NODE]; node !== 0; node = words[node + NEXT]) {
      if (words[node + HOLDERS] > holds(node)) mark(node);
    }
    let work = 0;
    for (const node of reached) {
      const hasReferences = (words[node + FLAGS] & HAS_REFERENCES) !== 0;
      work += hasReferences ? NODE_BYTES + words[node + END] : NODE_BYTES;
      if (!hasReferences) continue;
      referencesIn(this.header(node), mark);
      referencesIn(this.unread(node), mark);
    }
    const freed: NodeId[] = [];
    for (let link = FIRST_NODE, node; (node = words[link]) !== 0;) {
      if ((words[node + FLAGS] & MARKED) !== 0) {
        words[node + FLAGS] &= ~MARKED;
        link = node + NEXT;
        continue;
      }
      words[link] = words[node + NEXT];
      if (words[node + HOLDERS] > 0) freed.push(node);
      if (words[node + LOG] !== 0) this.arena.free(words[node + LOG], words[node + CAPACITY]);
      this.arena.free(node << 2, NODE_BYTES);
    }
    return { freed, work };
  }

  /** Good until the store is next written to. */
  private stretch(node: NodeId, from: number, to: number): Stretch {
    const log = this.arena.words[node + LOG];
    return { buffer: this.arena.bytes, start: log + from, end: log + to };
  }

  /** Moves the log to a block with room for more, leaving behind what has been taken from it. */
  private move(node: NodeId, more: number): void {
    const old = this.arena.words;
    const [log, capacity, headerEnd, start, end] = [
      old[node + LOG],
      old[node + CAPACITY],
      old[node + HEADER_END],
      old[node + START],
      old[node + END],
    ];
    const size = headerEnd + end - start;
    const wanted = size + Math.max(more, start > headerEnd ? size : 0);
    const moved = this.arena.allocate(wanted);
    const { words, bytes } = this.arena;
    if (headerEnd > 0) bytes.copyWithin(moved, log, log + headerEnd);
    if (end > start) bytes.copyWithin(moved + headerEnd, log + start, log + end);
    words[node + LOG] = moved;
    words[node + CAPACITY] = Arena.capacityFor(wanted);
    words[node + START] = headerEnd;
    words[node + END] = size;
    if (log !== 0) this.arena.free(log, capacity);
  }
}
