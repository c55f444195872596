// C Blade spells the same data differently, so a digest or a signature of the text differs. The standard text is respelt.

import { ClassSpec } from '../../vm/declare/specs';
import { checkLength } from '../../vm/limits';
import { display } from '../../vm/values/display';
import { admit } from '../../vm/values/text';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { json } from '../../stdlib/json';
import { longNumeral } from './numerals';
import { standard, Variants } from './variants';

export const variants = new Variants();

const ESCAPE = /\\ud[89ab]..\\ud[c-f]..|\\u....|\\./g;

function unescaped(escape: string): string {
  return JSON.parse(`"${escape}"`) as string;
}

/** A key is written as it is. Quotes and backslashes stay escaped even so, or a key could forge the entries after it. */
function respeltKey(key: string): string {
  return key.replace(ESCAPE, (escape) => (escape === '\\"' || escape === '\\\\' ? escape : unescaped(escape)));
}

/**
 * Control characters with no letter of their own are bare, NULs move to the end, and one escape holds all the digits
 * of a code point. If a byte is not UTF-8, nothing beyond ASCII is escaped.
 */
function respeltString(text: string): string {
  const hasStrayByte = text.match(ESCAPE)?.some((escape) => escape.startsWith('\\udc')) === true;
  let nuls = 0;
  const respelling = text.replace(ESCAPE, (escape) => {
    if (!escape.startsWith('\\u')) return escape;
    const code = unescaped(escape).codePointAt(0) ?? 0;
    if (code >= 0x80 && !hasStrayByte) return `\\u${code.toString(16).padStart(4, '0')}`;
    nuls += Number(code === 0);
    return code === 0 ? '' : unescaped(escape);
  });
  return `${respelling.slice(0, -1)}${'\\\\0'.repeat(nuls)}"`;
}

/** The index after the string that starts at `start`. A pattern would overflow the stack on a long one. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}

function respelt(text: string): string {
  const tokenStart = /"|-?\d+[.e][\d.e+-]*/g;
  let [result, copied] = ['', 0];
  for (let found; (found = tokenStart.exec(text)) !== null; tokenStart.lastIndex = copied) {
    const { 0: token, index } = found;
    const end = token === '"' ? endOfString(text, index) : tokenStart.lastIndex;
    const respell = text[end] === ':' ? respeltKey : respeltString;
    const piece =
      text.slice(copied, index) + (token === '"' ? respell(text.slice(index, end)) : longNumeral(Number(token)));
    checkLength('string', result.length + piece.length + text.length - end);
    [result, copied] = [result + piece, end];
  }
  return admit(result + text.slice(copied));
}

for (const owner of [json, ClassSpec.find('json', 'Encoder') as ClassSpec]) {
  const encode = standard(owner, 'encode');
  variants.vary(owner, 'encode', (...args: (Value | Vm)[]) => respelt(display(encode(...args))));
}
