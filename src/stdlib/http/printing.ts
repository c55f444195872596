import type { ClassSpec, MethodDeclaration } from '../../vm/declare/specs';
import { fieldKey, type Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';

type Conversion = MethodDeclaration<Instance, []>;

export function fieldsOf(instance: Instance, names: readonly string[]): Dict {
  return Dict.from(names.map((name) => [name, instance[fieldKey(name)]]));
}

/** Requests and responses have `to_string` and `to_json` as plain methods, which their decorators call. */
export function definePrinting(owner: ClassSpec, { text, json }: { text: Conversion; json: Conversion }): void {
  for (const [name, conversion] of Object.entries({ to_string: text, to_json: json })) {
    owner.define(name, conversion);
    owner.define(`@${name}`, { doc: `Calls \`${name}\`.`, run: (self, vm) => vm.invoke(self, name) });
  }
}
