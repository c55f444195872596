// Ctrl-C, and the backstop of a time limit, cut JavaScript off at the start of any function or turn of a loop, and skip
// every `finally`. Statements with neither between them are safe. Any longer change to a value goes through here.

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

/** Comes first after a run has been cut off. */
export function finishChange(): void {
  const change = unfinished;
  unfinished = undefined;
  if (change !== undefined) changeWhole(change);
}
