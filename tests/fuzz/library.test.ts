import { expect, test } from '@jest/globals';
import { Blade, BladeError } from '../../src';
import { callsOf, PRELUDE, sandboxed } from './calls';
import { runs } from './random';

const MAX_KEPT_LENGTH = 100;

test.each(sandboxed.map((entry) => [entry.name, entry] as const))(
  '%s answers every call with a result or a Blade error',
  (name, entry) => {
    const blade = new Blade({ stdout: () => undefined, stderr: () => undefined, timeLimitMs: 10_000 });
    blade.execute(PRELUDE + (entry.kind === 'module' ? `import ${name}` : ''));
    const instances: string[] = [];
    const faults = new Set<string>();
    for (const random of runs(12)) {
      for (const call of callsOf(random, entry, instances)) {
        if (/\bsleep\(/.test(call)) continue;
        try {
          blade.execute(`var result = [${call}]`);
          // What a call makes is a receiver and an argument for later ones.
          if (blade.run('is_instance(result[0])') === true && call.length < MAX_KEPT_LENGTH) instances.push(call);
          blade.execute('to_string(result)');
        } catch (error) {
          const isBlade = error instanceof BladeError && error.type !== 'TimeLimit' && error.type !== 'SyntaxError';
          if (!isBlade || /internal error|undefined(?! (method|property|in this))|\[object /.test(error.message))
            faults.add(`${call}: ${String(error)}`);
        }
      }
    }
    blade.close();
    expect([...faults].slice(0, 20)).toEqual([]);
  },
  3_600_000,
);
