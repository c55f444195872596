import { expect, test } from '@jest/globals';
import { CHECKED, ON_WORKERS, script } from '../support/command';
import { runs } from './random';
import { threadedProgram, withPrelude } from './threaded-programs';

/** Threads move to workers only once, so a process that is to test the move has one program. */
const WAYS = [
  { way: 'as fibers', env: CHECKED, count: 8, perProcess: 2, mayMove: false },
  { way: 'on workers', env: ON_WORKERS, count: 8, perProcess: 4, mayMove: false },
  { way: 'on workers, unchecked', env: { BLADE_THREADS: 'workers' }, count: 8, perProcess: 8, mayMove: false },
  { way: 'moving to workers', env: CHECKED, count: 4, perProcess: 1, mayMove: true },
];
const CASES = WAYS.flatMap((way, salt) => ['--no-jit', '--eager-jit'].map((tier) => ({ ...way, tier, salt })));

test.each(CASES)(
  'programs without a race give what one thread does, $way, with $tier',
  async ({ env, count, perProcess, mayMove, tier, salt }) => {
    const programs = Array.from(runs(count), (random) => {
      for (let skipped = 0; skipped < 1000 * (2 * salt + Number(tier === '--no-jit')); skipped++) random.below(1);
      return threadedProgram(random, mayMove);
    });
    while (programs.length > 0) {
      const batch = programs.splice(0, perProcess);
      const code = withPrelude(batch.map(({ threaded }) => threaded));
      const [expected, got] = await Promise.all([
        script(withPrelude(batch.map(({ sequential }) => sequential))),
        script(code, { env, flags: [tier] }),
      ]);
      expect(expected).toMatchObject({ stderr: '', status: 0 });
      expect({ ...got, code }).toEqual({ ...expected, code });
    }
  },
  3_600_000,
);
