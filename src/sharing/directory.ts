// The nodes of what every thread makes for itself, such as a module's variable, by name. They are never freed.

import { Writer, type Identities } from './codec';
import { Root, type NodeId, type Store } from './store';

/** For logs that hold no objects. */
export const NO_IDENTITIES: Identities = {
  nodeOf: () => 0,
  objectOf: () => ({}),
};

/** The kind of a node that is no object's. */
export const INTERNAL_KIND = 0xff;

export class Directory {
  private readonly nodes = new Map<string, NodeId>();
  private readonly writer = new Writer(NO_IDENTITIES);
  /** How much of the store's list has been read. */
  private known = 0;

  constructor(private readonly store: Store) {}

  find(name: string): NodeId | undefined {
    const { store, list } = this;
    const reader = store.reader(list, NO_IDENTITIES, this.known);
    while (!reader.isDone) this.nodes.set(reader.item() as string, reader.integer());
    this.known = store.sizeOf(list);
    return this.nodes.get(name);
  }

  add(name: string, node: NodeId): void {
    const { store, writer } = this;
    writer.reset().item(name);
    writer.item(node);
    store.append(this.list, writer);
    store.hold(node);
  }

  private get list(): NodeId {
    const { store } = this;
    const list = store.arena.words[Root.Directory] || store.create(INTERNAL_KIND);
    return (store.arena.words[Root.Directory] = list);
  }
}
