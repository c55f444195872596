// Replicas by the ids of their nodes. Nodes lie side by side, so pages of an array are far quicker than a hash table.

import type { Replica } from './replica';
import { NODE_WORDS, type NodeId } from './store';

const NODE_BITS = Math.log2(NODE_WORDS);
const PAGE_BITS = 8;
const PAGE_SIZE = 1 << PAGE_BITS;

type Page = (Replica | undefined)[];

/** Stands for every page that has no replica. */
const BLANK_PAGE: Page = Array.from({ length: PAGE_SIZE }, () => undefined);

export class ReplicaTable {
  private readonly pages: Page[] = [];

  get(node: NodeId): Replica | undefined {
    const page = node >> (NODE_BITS + PAGE_BITS);
    return page < this.pages.length ? this.pages[page][(node >> NODE_BITS) & (PAGE_SIZE - 1)] : undefined;
  }

  set(node: NodeId, replica: Replica | undefined): void {
    const { pages } = this;
    const page = node >> (NODE_BITS + PAGE_BITS);
    while (pages.length <= page) pages.push(BLANK_PAGE);
    if (pages[page] === BLANK_PAGE) pages[page] = BLANK_PAGE.slice();
    pages[page][(node >> NODE_BITS) & (PAGE_SIZE - 1)] = replica;
  }

  all(): Replica[] {
    const all: Replica[] = [];
    for (const page of this.pages) if (page !== BLANK_PAGE) for (const replica of page) if (replica) all.push(replica);
    return all;
  }
}
