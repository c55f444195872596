// What a value stands for: its escapes, and `$NAME` and `${NAME:-default}`. What a variable holds is never expanded again.

import type { Flaw } from '../../system/data-files/flaws';
import { countStep } from '../../vm/limits';
import { replaceThroughout } from '../../vm/values/long-text';

export interface Surroundings {
  lookUp(name: string): string | undefined;
  flaw(reason: string): Flaw;
}

const MAX_DEPTH = 100;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', '"': '"', '\\': '\\', $: '$' };
const IN_QUOTES = /\\([nr"\\])/g;
const REFERENCE = String.raw`\$(?<bare>[A-Za-z_]\w*)|\$\{(?<name>[\w.]+)(?:(?=\})|(?<operator>:?[-+?]))`;
/** Each matches an escape, a bare name, or the start of a reference in braces. */
const SIGNS = {
  quoted: String.raw`\\(?<escaped>[$nr"\\])|${REFERENCE}`,
  bare: String.raw`\\(?<escaped>\$)|${REFERENCE}`,
};

/** For a value in double quotes, where variables are not wanted. */
export const unescape = (written: string): string =>
  replaceThroughout(written, IN_QUOTES, (_, letter) => ESCAPES[letter]);

/** -1 if the brace that is open there is never closed. */
function closingBrace(text: string, from: number): number {
  for (let at = from, depth = 1; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at;
  }
  return -1;
}

export class Expander {
  constructor(
    private readonly surroundings: Surroundings,
    private readonly isQuoted: boolean,
  ) {}

  expand(written: string, depth = 0): string {
    if (depth > MAX_DEPTH) throw this.surroundings.flaw(`references are nested more than ${MAX_DEPTH} deep`);
    const signs = new RegExp(this.isQuoted ? SIGNS.quoted : SIGNS.bare, 'g');
    let [value, done] = ['', 0];
    for (let sign; (sign = signs.exec(written)) !== null; done = signs.lastIndex) {
      countStep();
      const groups: Partial<Record<string, string>> = sign.groups ?? {};
      const { escaped = '$', bare, name, operator = '-' } = groups;
      value += written.slice(done, sign.index);
      if (name === undefined) {
        // `pa$word` is more likely a password than a reference to nothing.
        value += bare === undefined ? ESCAPES[escaped] : (this.surroundings.lookUp(bare) ?? sign[0]);
        continue;
      }
      const [start, end] = [signs.lastIndex, closingBrace(written, signs.lastIndex)];
      if (end < 0) return value + written.slice(sign.index);
      value += this.reference(name, operator, () => this.expand(written.slice(start, end), depth + 1));
      signs.lastIndex = end + 1;
    }
    return value + written.slice(done);
  }

  private reference(name: string, operator: string, operand: () => string): string {
    const found = this.surroundings.lookUp(name);
    const isSet = found !== undefined && (found !== '' || !operator.startsWith(':'));
    if (operator.endsWith('+')) return isSet ? operand() : '';
    if (isSet) return found;
    if (operator.endsWith('-')) return operand();
    throw this.surroundings.flaw(`${name} has no value: ${operand() || 'it must be set'}`);
  }
}
