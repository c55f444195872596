// Seeded choices. FUZZ_SEED and FUZZ_SCALE in the environment give other and longer runs: see `npm run fuzz`.

export const SEED = Number(process.env.FUZZ_SEED ?? 1);
export const SCALE = Number(process.env.FUZZ_SCALE ?? 1);

export class Random {
  constructor(private state: number) {}

  /** From 0 up to but not including the limit. */
  below(limit: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  }

  chance(percent: number) {
    return this.below(100) < percent;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  /** Calls one of the functions. */
  either<T>(...choices: (() => T)[]) {
    return this.pick(choices)();
  }

  several<T>(least: number, most: number, make: () => T) {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }
}

export function* runs(count: number) {
  for (let run = 0; run < count * SCALE; run++) yield new Random(SEED * 1_000_003 + run * 7919);
}
