// C code writes to bytes without a barrier. So shared bytes whose address it has been given are compared with a copy.

import { Bytes } from '../vm/values/bytes';
import type { Replica } from './replica';
import type { Replicas } from './replicas';
import { SequenceReplica } from './sequence-replica';

const BLOCK = 4096;

const isOfBytes = (replica: Replica): replica is SequenceReplica<Bytes> =>
  replica instanceof SequenceReplica && replica.object instanceof Bytes;

export class LentBytes {
  /** What each held at the last synchronisation. */
  private readonly twins = new Map<SequenceReplica<Bytes>, Uint8Array>();

  constructor(private readonly replicas: Replicas) {
    replicas.onLent = (replica) => {
      if (isOfBytes(replica)) this.twins.set(replica, replica.object.view.slice());
    };
  }

  get isEmpty(): boolean {
    return this.twins.size === 0;
  }

  /** Tells each replica of the writes that it has not heard of. */
  findWrites(): void {
    for (const [replica, twin] of this.twins) {
      if (this.replicas.table.get(replica.node) === replica) compare(replica, twin);
      else this.twins.delete(replica);
    }
  }

  /** Straight after a synchronisation. */
  remember(): void {
    for (const [replica, twin] of this.twins) {
      const { view } = replica.object;
      if (view.length === twin.length) twin.set(view);
      else this.twins.set(replica, view.slice());
    }
  }
}

function compare(replica: SequenceReplica<Bytes>, twin: Uint8Array): void {
  const { view } = replica.object;
  if (replica.isReshaped) return replica.willRemove(0, view.length);
  const length = Math.min(view.length, twin.length);
  for (let start = 0; start < length; start += BLOCK) {
    const end = Math.min(start + BLOCK, length);
    if (Buffer.compare(view.subarray(start, end), twin.subarray(start, end)) === 0) continue;
    for (let index = start; index < end; index++) if (view[index] !== twin[index]) replica.wasSet(index, twin[index]);
  }
}
