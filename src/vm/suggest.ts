// "Did you mean ...?"

/** Edits between two words, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let [older, previous] = [[0], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

export function nearest(word: string, candidates: Iterable<string>, mostEdits: number): string | undefined {
  let best: string | undefined;
  let allowed = mostEdits;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits <= allowed) [best, allowed] = [candidate, edits - 1];
  }
  return best;
}

export function didYouMean(word: string, candidates: Iterable<string>, suffix = ''): string | undefined {
  const best = nearest(word, candidates, word.length < 3 ? 0 : Math.ceil(word.length / 4));
  return best === undefined ? undefined : `did you mean ${best}${suffix}?`;
}
