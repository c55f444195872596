import { Range } from '../../vm/values/range';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { types } from '../../stdlib/types';
import { standard, Variants } from './variants';

export const variants = new Variants();

const isIterable = standard(types, 'iterable');

variants.vary(types, 'iterable', (value: Value, vm: Vm) => !(value instanceof Range) && isIterable(value, vm));
