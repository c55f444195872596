import type { Instance } from '../../vm/values/class';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { SetClass } from '../../stdlib/set';
import { standard, Variants } from './variants';

export const variants = new Variants();

const subtract = standard(SetClass, '-');
const isSubset = standard(SetClass, 'is_subset');

variants.vary(SetClass, '-', (self: Instance, other: Value, vm: Vm) =>
  SetClass.has(other) ? vm.invoke(self, 'intersect', other) : subtract(self, other, vm),
);

function isProperSubset(part: Instance, whole: Instance, vm: Vm): boolean {
  return isSubset(part, whole, vm) === true && isSubset(whole, part, vm) === false;
}

// Each tests its argument, not its receiver.
variants.vary(SetClass, 'is_subset', (self: Instance, other: Instance, vm: Vm) => isProperSubset(other, self, vm));
variants.vary(SetClass, 'is_superset', isProperSubset);
