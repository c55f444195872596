// The methods of ranges.

import { callable, number } from '../../vm/declare/params';
import { MethodTable } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { rangeBound, type Range } from '../../vm/values/range';
import { EACH, IndexSteps, walk } from './walk';

export const rangeMethods = new MethodTable<Range>('range');

rangeMethods.define('lower', {
  doc: 'The bound that it starts from.',
  example: ['(2..6).lower()', '2'],
  run: (self) => self.lower,
});

rangeMethods.define('upper', {
  doc: 'The bound that it stops before.',
  example: ['(2..6).upper()', '6'],
  run: (self) => self.upper,
});

rangeMethods.define('range', {
  doc: 'The distance between the bounds.',
  example: ['(6..2).range()', '4'],
  run: (self) => Math.abs(self.upper - self.lower),
});

rangeMethods.define('within', {
  doc: 'Whether the number lies between the bounds, both included.',
  params: [number('value')],
  example: ['(2..6).within(6)', 'true'],
  run: ({ lower, upper }, value) => value >= Math.min(lower, upper) && value <= Math.max(lower, upper),
});

rangeMethods.define('step', {
  doc: 'Sets the size of its steps, and gives the range.',
  params: [number('size')],
  gives: 'range',
  example: ['to_list((0..10).step(4))', '[0, 4, 8]'],
  run: (self, size) => {
    if (!(size >= 1))
      throw new Fault('ValueError', 'the step of a range must be at least 1', 'the bounds give the direction');
    self.setStep(rangeBound(size));
    return self;
  },
});

rangeMethods.define('get_step', {
  doc: 'The size of its steps.',
  example: ['(0..10).get_step()', '1'],
  run: (self) => self.step,
});

rangeMethods.define('loop', {
  doc: 'Calls the function with each number and its index.',
  params: [callable('callback')],
  example: ['var seen = []; (3..0).loop(@(n) => seen.append(n)); seen', '[3, 2, 1]'],
  run: (self, callback, vm) => {
    const steps = new IndexSteps(
      () => self.count,
      (index) => self.at(index),
    );
    return walk(vm, steps, callback, undefined, EACH);
  },
});
