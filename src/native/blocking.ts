// Marks the calls in which a thread only waits, so that a profile can show them apart from its computing.

let flag: Int32Array | undefined;

/** From now on, the first word is 1 while this thread is blocked. */
export function showBlockingIn(words: Int32Array): void {
  flag = words;
}

export function blocking<T>(call: () => T): T {
  if (flag === undefined) return call();
  flag[0] = 1;
  try {
    return call();
  } finally {
    flag[0] = 0;
  }
}
