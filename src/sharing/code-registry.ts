// Code that has crossed between one VM and one store. It stays, so that a worker keeps its translations.

import { deserialize, serialize } from 'node:v8';
import type { Chunk } from '../compiler/bytecode';
import type { Routine } from '../vm/routine';
import type { Namespace } from '../vm/values/module';
import type { Vm } from '../vm/vm';
import { Writer } from './codec';
import { INTERNAL_KIND, NO_IDENTITIES } from './directory';
import type { NodeId, Store } from './store';

const LIBRARY_PREFIX = 'library:';

export class CodeRegistry {
  private readonly namespaces = new Map<string, Namespace>();
  private readonly scripts = new Map<NodeId, Routine>();
  private readonly nodes = new Map<Routine, NodeId>();

  constructor(
    private readonly vm: Vm,
    private readonly store: Store,
  ) {}

  keyOf(namespace: Namespace): string {
    const key = namespace.spec ? LIBRARY_PREFIX + namespace.spec.name : namespace.file;
    this.namespaces.set(key, namespace);
    return key;
  }

  namespace(key: string): Namespace {
    let namespace = this.namespaces.get(key);
    if (namespace === undefined) {
      const spec = key.startsWith(LIBRARY_PREFIX)
        ? this.vm.library.module(key.slice(LIBRARY_PREFIX.length))
        : undefined;
      this.namespaces.set(
        key,
        (namespace = spec ? this.vm.builtins.namespaceOf(spec) : this.vm.modules.namespace(key)),
      );
    }
    return namespace;
  }

  /** A script's bytecode is stored once, whole, and for good. */
  nodeOf(script: Routine): NodeId {
    let node = this.nodes.get(script);
    if (node === undefined) {
      const writer = new Writer(NO_IDENTITIES);
      writer.raw(serialize(script.chunk));
      this.store.restart((node = this.store.create(INTERNAL_KIND)), writer);
      this.remember(node, script);
    }
    return node;
  }

  script(node: NodeId, namespaceKey: string): Routine {
    const known = this.scripts.get(node);
    if (known !== undefined) return known;
    // The chunk's arrays are views of what it was read from, so that must be a copy.
    const chunk = deserialize(Buffer.from(this.store.reader(node, NO_IDENTITIES).item() as Uint8Array)) as Chunk;
    return this.remember(node, this.vm.link(chunk, this.namespace(namespaceKey)));
  }

  private remember(node: NodeId, script: Routine): Routine {
    this.scripts.set(node, script);
    this.nodes.set(script, node);
    return script;
  }
}
