// The examples that need a terminal, a server or a host program are tested beside their modules.

import { expect, test } from '@jest/globals';
import { blade, ROOT } from '../support/command';

test.concurrent.each([
  ['hello.b', 'Hello, world!\n'],
  ['hello.b Ada', 'Hello, Ada!\n'],
  ['word-count.b LICENSE', '   15 the\n    9 software\n'],
  ['life.b', 'generation 8\n. . . . . .\n. . . . . .\n. . . # . .\n. . . . # .\n. . # # # .\n. . . . . .\n'],
  ['mandelbrot.b', '@'.repeat(48)],
  ['orders.b', 'skipped Enugu: an amount cannot be negative\nLagos  ₦1551.25\nKano   ₦99.00\n'],
  ['parallel-map.b', '[168, 1229, 9592, 17984]\n'],
  ['producers-consumers.b', '{tea: 5050, cake: 5050}\n'],
  ['fan-out.b', '7999998000000\n'],
])('%s', async (command, printed) => {
  const outcome = await blade(`examples/${command}`.split(' '), { cwd: ROOT });
  expect(outcome).toEqual({ stdout: expect.stringContaining(printed), stderr: '', status: 0 });
});
