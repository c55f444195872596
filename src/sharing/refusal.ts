// A function of the embedding program runs only where that does. Handing one over raises in the sender.

import { Fault } from '../vm/errors';
import { Instance } from '../vm/values/class';
import { display } from '../vm/values/display';
import { Variable } from '../vm/values/module';
import type { Value } from '../vm/values/value';
import { HOST_FUNCTION_KIND } from './native-kinds';
import { kindOf, type Replicas } from './replicas';
import type { NodeId } from './store';

function placeIn(holder: object | undefined): string {
  if (holder instanceof Variable) return ` in the variable '${holder.name}'`;
  return holder instanceof Instance ? ` in an instance of ${holder.class.name}` : '';
}

/** It looks at all that the node reaches, so it is only for a VM that has shared such a function. */
export function refuseHostFunctions({ store, table, isSnapshot }: Replicas, root: NodeId): void {
  const holders = new Map([[root, root]]);
  for (const [node, holder] of holders) {
    const callee = kindOf(store, node) === HOST_FUNCTION_KIND ? table.get(node)?.object : undefined;
    if (callee !== undefined) {
      const subject = display(callee as Value) + placeIn(table.get(holder)?.object);
      throw new Fault(
        'TypeError',
        `${subject} cannot be handed to ${isSnapshot ? 'a child process' : 'another thread'}`,
        'keep it out of the variables that the function names',
      );
    }
    store.referencesOf(node, (next) => holders.has(next) || holders.set(next, node));
  }
}
