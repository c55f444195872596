// Whether a text is all in one script, as Unicode's standard 39 defines that.

import { cached } from '../../../../vm/cached';
import { isKnown, UNKNOWN_SCRIPT } from './properties';
import { valueAliases } from './unicode-data';

/** Each of these mixtures counts as one script. */
const MIXTURES = {
  Japanese: ['Han', 'Hiragana', 'Katakana'],
  Korean: ['Han', 'Hangul'],
  Taiwanese: ['Han', 'Bopomofo'],
};

let tests: [script: string, test: RegExp][] | undefined;
const scriptsByCharacter = new Map<string, readonly string[]>();

function scriptTests(): [string, RegExp][] {
  const scripts = [...new Set(valueAliases('Script').values())].filter((name) => isKnown(`\\p{scx=${name}}`));
  return scripts.map((name) => [name, new RegExp(`\\p{scx=${name}}`, 'u')]);
}

function findScripts(character: string): readonly string[] {
  if (new RegExp(`[${UNKNOWN_SCRIPT}]`, 'u').test(character)) return [];
  const scripts = (tests ??= scriptTests()).filter(([, test]) => test.test(character)).map(([name]) => name);
  const mixtures = Object.entries(MIXTURES).filter(([, parts]) => parts.some((part) => scripts.includes(part)));
  return [...scripts, ...mixtures.map(([name]) => name)];
}

function scriptsOf(character: string): readonly string[] {
  return cached(scriptsByCharacter, character, () => findScripts(character));
}

const isDigit = (code: number): boolean => /\p{Nd}/u.test(String.fromCodePoint(code));

/** Digits come in tens, and some tens adjoin. */
function zeroOf(digit: number): number {
  let first = digit;
  while (isDigit(first - 1)) first--;
  return digit - ((digit - first) % 10);
}

export function isScriptRun(text: string): boolean {
  const characters = Array.from(text);
  if (characters.length < 2) return true;
  let [common, zero]: [readonly string[] | undefined, number | undefined] = [undefined, undefined];
  for (const character of characters) {
    const [code, scripts] = [character.codePointAt(0) ?? 0, scriptsOf(character)];
    if (isDigit(code) && zeroOf(code) !== (zero ??= zeroOf(code))) return false;
    if (scripts[0] === 'Common' || scripts[0] === 'Inherited') continue;
    common = (common ?? scripts).filter((script) => scripts.includes(script));
    if (common.length === 0) return false;
  }
  return true;
}
