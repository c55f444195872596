// Ctrl-C, and the backstop of a time limit, cut JavaScript off at any turn of a loop, or at the start of any function,
// `push` and the other built-in ones included. They skip every `finally`. A change to a value is safe if no loop or call
// comes after its first effect. Any other goes through here.

let unfinished: (() => void) | undefined;

/** If `change` is cut off it runs again, so it must cope with having been done in part. It runs no Blade code. */
export function changeWhole(change: () => void): void {
  const outer = unfinished;
  unfinished =
    outer === undefined
      ? change
      : () => {
          change();
          outer();
        };
  try {
    change();
  } finally {
    unfinished = outer;
  }
}

export const isChanging = (): boolean => unfinished !== undefined;

/** Comes after a run has been cut off, before any value is used. */
export function finishChange(): void {
  const change = unfinished;
  unfinished = undefined;
  if (change !== undefined) changeWhole(change);
}
