// Replicas by the ids of their nodes. Nodes lie side by side, so pages of an array are far quicker than a hash table.

import type { Replica } from './replica';
import type { NodeId } from './store';

enum Bits {
  /** Nodes are 16 words apart. */
  Node = 4,
  Page = 12,
  InPage = 0xff,
}

type Page = (Replica | undefined)[];

/** Stands for every page that has no replica. */
const BLANK_PAGE: Page = Array.from({ length: Bits.InPage + 1 }, () => undefined);

export class ReplicaTable {
  private readonly pages: Page[] = [];

  get(node: NodeId): Replica | undefined {
    const page = node >> Bits.Page;
    return page < this.pages.length ? this.pages[page][(node >> Bits.Node) & Bits.InPage] : undefined;
  }

  set(node: NodeId, replica: Replica | undefined): void {
    const { pages } = this;
    const page = node >> Bits.Page;
    while (pages.length <= page) pages.push(BLANK_PAGE);
    if (pages[page] === BLANK_PAGE) pages[page] = BLANK_PAGE.slice();
    pages[page][(node >> Bits.Node) & Bits.InPage] = replica;
  }

  all(): Replica[] {
    const all: Replica[] = [];
    for (const page of this.pages) if (page !== BLANK_PAGE) for (const replica of page) if (replica) all.push(replica);
    return all;
  }
}
