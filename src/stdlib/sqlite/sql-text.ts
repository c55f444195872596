const SEPARATORS = new Set(Buffer.from(' \t\n\f\r;'));
const COMMENTS = [
  ['--', '\n'],
  ['/*', '*/'],
] as const;

/** Where the next statement starts, past blanks, semicolons and comments. The text ends with a zero. */
export function skipFiller(text: Buffer, from: number): number {
  for (let at = from; ;) {
    while (SEPARATORS.has(text[at])) at++;
    const opening = text.toString('latin1', at, at + 2);
    const comment = COMMENTS.find(([start]) => start === opening);
    if (comment === undefined) return at;
    const end = text.indexOf(comment[1], at + 2);
    at = end < 0 ? text.length - 1 : end + comment[1].length;
  }
}
