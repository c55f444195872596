// Code that has crossed between one VM and one store. Data crosses anew for each thread that a worker runs, but code
// stays, so that the worker keeps its translations and V8 keeps seeing the same classes.

import { deserialize, serialize } from 'node:v8';
import type { Chunk } from '../compiler/bytecode';
import type { Routine } from '../vm/routine';
import { Instance } from '../vm/values/class';
import type { Namespace } from '../vm/values/module';
import { isContainer } from '../vm/values/structure';
import type { Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';
import type { NodeId, Store } from './store';

const BYTECODE_KIND = -1;
const LIBRARY_PREFIX = 'library:';
/** A program that makes classes in a loop must not fill the workers with them. */
const MAX_RECALLED = 10_000;

export class CodeRegistry {
  private readonly namespaces = new Map<string, Namespace>();
  private readonly scripts = new Map<NodeId, Routine>();
  private readonly nodes = new Map<Routine, NodeId>();
  private readonly serials = new WeakMap<object, number>();
  private readonly recalled = new Map<number, object>();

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
      node = this.store.create(BYTECODE_KIND);
      const buffer = serialize(script.chunk);
      this.store.setHeader(node, { buffer, length: buffer.length, hasReferences: false });
      this.remember(node, script);
    }
    return node;
  }

  script(node: NodeId, namespaceKey: string): Routine {
    const known = this.scripts.get(node);
    if (known !== undefined) return known;
    const { buffer, start, end } = this.store.header(node);
    // The chunk's arrays are views of what it was read from, so that must be a copy.
    const chunk = deserialize(Buffer.from(buffer.subarray(start, end))) as Chunk;
    return this.remember(node, this.vm.link(chunk, this.namespace(namespaceKey)));
  }

  /** The name of a class or a method, which stays the same however often it is shared. */
  serialOf(object: object): number {
    let serial = this.serials.get(object);
    if (serial === undefined) this.serials.set(object, (serial = this.store.nextSerial()));
    return serial;
  }

  recall<T extends object>(serial: number, make: () => T): T {
    let object = this.recalled.get(serial);
    if (object === undefined) {
      if (this.recalled.size >= MAX_RECALLED) this.recalled.clear();
      this.recalled.set(serial, (object = make()));
      this.serials.set(object, serial);
    }
    return object as T;
  }

  /** Lets go of the data that a finished thread left in module variables. */
  emptyVariables(): void {
    for (const { spec, variables } of this.namespaces.values()) {
      if (spec) continue;
      for (const variable of variables.values()) if (variable.declared && isData(variable.value)) variable.define(null);
    }
  }

  private remember(node: NodeId, script: Routine): Routine {
    this.scripts.set(node, script);
    this.nodes.set(script, node);
    return script;
  }
}

function isData(value: Value): boolean {
  return isContainer(value) || value instanceof Instance;
}
