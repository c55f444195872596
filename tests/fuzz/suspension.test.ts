import { expect, test } from '@jest/globals';
import { Blade } from '../../src';
import { Op } from '../../src/compiler/instructions';
import { prepare, resumptionOf } from '../../src/threads/job';
import { diagnose, formatDiagnostic } from '../../src/vm/diagnostic';
import { Halt } from '../../src/vm/errors';
import { Suspension, type Continuation } from '../../src/vm/suspension';
import { randomProgram } from './programs';
import { runs, type Random } from './random';

const OUTPUT_LIMIT = 200_000;
const POLL_LIMIT = 5000;

/** With `random`, the program is suspended every few calls and turns, and taken apart as for a worker each time. */
function transcript(code: string, jit: boolean | 'eager', random?: Random) {
  let [text, polls, suspensions] = ['', 0, 0];
  const blade = new Blade({ jit, stdout: (piece) => void (text.length < OUTPUT_LIMIT && (text += piece)) });
  const { vm, main } = Blade.engineOf(blade);
  const ignore = () => undefined;
  vm.polls = vm.tiers.savesFrames = true;
  vm.stack.fuel = 0;
  vm.peers = {
    exchange: ignore,
    goOutside: ignore,
    willSleep: ignore,
    needThread() {
      vm.isSuspendable = false;
      throw new Suspension();
    },
    poll() {
      vm.stack.fuel = 3 + (random?.below(5) ?? 0);
      if (!random && ++polls > POLL_LIMIT) throw new Halt('timeout');
      if (random && vm.isSuspendable) throw new Suspension();
      // At the end of a turn of the script's own loop, no native code is in the way.
      const { depth, positions } = vm.stack;
      if (random && depth === 1) vm.isSuspendable = routine.chunk.code[vm.stack.positionOf(positions[1])] === Op.Repeat;
    },
  };
  const routine = vm.link(vm.compile({ file: main.file, text: code }).script, main);
  let next: Continuation = {
    frames: [{ routine, registers: routine.blankFrame, at: 0, constructed: undefined }],
    hasReturned: false,
  };
  for (vm.isSuspendable = random !== undefined; ; suspensions++) {
    try {
      prepare(vm, resumptionOf(next, 0))();
      return { text, suspensions };
    } catch (error) {
      if (error instanceof Suspension) next = error;
      else if (error instanceof Halt) return undefined;
      else return { text: text + formatDiagnostic(diagnose(vm, error)), suspensions };
    }
  }
}

test('random programs print the same, and fail at the same places, however often they are suspended', () => {
  let suspensions = 0;
  for (const random of runs(100)) {
    const code = randomProgram(random);
    const expected = transcript(code, false);
    if (expected === undefined) continue;
    for (const jit of [false, 'eager'] as const) {
      const got = transcript(code, jit, random);
      expect(`${got?.text}\n${code}`).toBe(`${expected.text}\n${code}`);
      suspensions += got?.suspensions ?? 0;
    }
  }
  expect(suspensions).toBeGreaterThan(500);
}, 3_600_000);
