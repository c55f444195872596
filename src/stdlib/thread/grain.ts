// Judges whether fibers compute for long enough between their synchronisations to be worth a processor each.

/**
 * Once they have run for `window` milliseconds, with more than `grain` of them for each operation. The first test
 * finds plain computation at once. The second is for a program that has run long enough to pay for workers.
 */
const TESTS = [
  { window: 20, grain: 0.5 },
  { window: 400, grain: 0.01 },
];

/** A turn that took longer was mostly held up by the collector or the system. */
const LONGEST_TURN_MS = 8;

export class Grain {
  private readonly tallies = TESTS.map((test) => ({ ...test, time: 0, operations: 0 }));

  isCoarseAfter(milliseconds: number, operations: number): boolean {
    for (const tally of this.tallies) {
      tally.time += Math.min(milliseconds, LONGEST_TURN_MS);
      tally.operations += operations;
      if (tally.time < tally.window) continue;
      if (tally.time > tally.grain * tally.operations) return true;
      tally.time = tally.operations = 0;
    }
    return false;
  }
}
