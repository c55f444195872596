// `\X`: an extended grapheme cluster, by the rules of Unicode's annex 29 that PCRE2 follows.
// `Intl.Segmenter` would copy the text at each call, and joins Indic conjuncts, which PCRE2 does not.

import { CONCATENATION_MARKS } from './properties';

const PREPEND = `[${CONCATENATION_MARKS}\\u0d4e\\u{111c2}\\u{111c3}\\u{1193f}\\u{11941}\\u{11a3a}\\u{11a84}-\\u{11a89}\\u{11d46}\\u{11f02}]`;
const EXTEND = '[\\p{Grapheme_Extend}\\p{Emoji_Modifier}]';
const JOINER = '\\u200d';
/** Spacing marks of Myanmar, Tai Tham, Tai Viet and Ahom that start a cluster of their own. */
const SEPARATE_MARK =
  '[\\u102b\\u102c\\u1038\\u1062-\\u1064\\u1067-\\u106d\\u1083\\u1087-\\u108c\\u108f\\u109a-\\u109c\\u1a61\\u1a63\\u1a64\\uaa7b\\uaa7d\\u{11720}\\u{11721}]';
const SPACING_MARK = `(?!${SEPARATE_MARK})[\\p{Mc}\\u0e33\\u0eb3]`;
const UNASSIGNED_CONTROL = '(?=\\p{Cn})\\p{Default_Ignorable_Code_Point}';
const CONTROL = `(?!${EXTEND}|${JOINER}|${PREPEND})(?:[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]|${UNASSIGNED_CONTROL})`;

const FIRST_SYLLABLE = 0xac00;
/** A syllable with no final consonant is followed by the 27 that have one. */
const [OPEN_SYLLABLES, FINALS] = [399, 28];

function hangul(): string {
  const [lead, vowel] = ['[\\u1100-\\u115f\\ua960-\\ua97c]', '[\\u1160-\\u11a7\\ud7b0-\\ud7c6]'];
  const final = '[\\u11a8-\\u11ff\\ud7cb-\\ud7fb]';
  const open = Array.from({ length: OPEN_SYLLABLES }, (_, index) => FIRST_SYLLABLE + index * FINALS);
  const syllable = `[${String.fromCharCode(...open)}]${vowel}*|[\\uac00-\\ud7a3]`;
  return `${lead}*(?:${vowel}+|${syllable})${final}*|${lead}+|${final}+`;
}

/** Its first match is the cluster. */
export function graphemeSource(): string {
  const emoji = `\\p{Extended_Pictographic}(?:${EXTEND}*${JOINER}\\p{Extended_Pictographic})*`;
  const flag = '\\p{Regional_Indicator}{2}';
  const core = `${hangul()}|${flag}|${emoji}|(?!${CONTROL})[^]`;
  return `\\r\\n|${CONTROL}|${PREPEND}*(?:${core})(?:${EXTEND}|${JOINER}|${SPACING_MARK})*`;
}
