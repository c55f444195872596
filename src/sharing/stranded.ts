// What stands in for a value that cannot cross. The sender raises; the stand-in only keeps the store whole.

import { any } from '../vm/declare/params';
import { FunctionSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import { Instance } from '../vm/values/class';
import { display } from '../vm/values/display';
import { NativeFunction } from '../vm/values/function';
import { Variable } from '../vm/values/module';
import type { Value } from '../vm/values/value';
import { kind } from './kind';

export function cannotCross(value: object, holder: object | undefined, isSnapshot: boolean): Fault {
  const place =
    holder instanceof Variable
      ? ` in the variable '${holder.name}'`
      : holder instanceof Instance
        ? ` in an instance of ${holder.class.name}`
        : '';
  const receiver = isSnapshot ? 'a child process' : 'another thread';
  const hint = 'make it where it is used, and keep it out of the variables that the function names';
  return new Fault('TypeError', `${display(value as Value)}${place} cannot be handed to ${receiver}`, hint);
}

export const STRANDED_KIND = kind<object, [string]>({
  has: (_): _ is object => true,
  header: (object) => [display(object as Value)],
  create([description]) {
    const refuse = (): never => {
      throw new Fault('TypeError', `${description} belongs to another thread, and cannot be used in this one`);
    };
    const declaration = { doc: 'Stands in for a value of another thread.', params: [any('arguments').rest()] };
    return new NativeFunction(new FunctionSpec(['<stranded>', 'stranded'], declaration, refuse, false), refuse);
  },
});
