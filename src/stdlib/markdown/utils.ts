import { any, dict, either, list, number, string } from '../../vm/declare/params';
import { Dict } from '../../vm/values/dict';
import { admit } from '../../vm/values/text';
import { isTruthy, type Value } from '../../vm/values/value';
import { escapeValue } from '../html/escapes';
import { stock } from './bridge/stock';
import { asDict, asIndex } from './checks';
import { part } from './module';

export const utils = part('common.utils', 'Functions for plugins, which also find them as `md.utils`.');

export function assign(target: Dict, source: Dict): Dict {
  if (source !== target) source.forEach((value, key) => target.set(key, value));
  return target;
}

utils.define('assign', {
  doc: 'Copies the entries of the sources into `target`, and gives that. A source may be nil.',
  params: [dict('target'), any('sources').rest()],
  example: ['markdown.utils.assign({a: 1}, nil, {b: 2})', '{a: 1, b: 2}'],
  run: (target, sources) =>
    sources
      .filter(isTruthy)
      .map((source) => asDict(source, 'a source'))
      .reduce(assign, target),
});

utils.define('array_replace_at', {
  doc: 'A new list, with the items in place of the one at the index.',
  params: [list('list'), number('index'), list('items')],
  example: ['markdown.utils.array_replace_at([1, 2, 3], 1, [8, 9])', '[1, 8, 9, 3]'],
  run: (source, index, items) => source.slice(0, asIndex(index, 'index')).concat(items, source.slice(index + 1)),
});

const { escapeRE, normalizeReference, unescapeAll, unescapeMd } = stock.utils;
const ENTITY = /&[a-z#][a-z\d]{1,31};/gi;

const CONVERSIONS: readonly [name: string, convert: (text: string) => string, doc: string, from: string, to: string][] =
  [
    ['escape_html', escapeValue, 'Escapes `&`, `<`, `>` and `"`.', '<b>', '&lt;b&gt;'],
    ['escape_re', escapeRE, 'Escapes what has a meaning in a pattern.', '1.5*', '1\\.5\\*'],
    ['unescape_md', unescapeMd, 'Drops the backslash before punctuation.', '\\\\*a', '*a'],
    ['replace_entities', (text) => text.replace(ENTITY, unescapeAll), 'Replaces entities.', '&lt;&#65;', '<A'],
    ['unescape_all', unescapeAll, 'Does both of those.', '\\\\* &amp;', '* &'],
    ['normalize_reference', normalizeReference, 'The key of a label in `env.references`.', ' my  Link', 'MY LINK'],
  ];

for (const [name, convert, doc, from, to] of CONVERSIONS) {
  utils.define(name, {
    doc,
    params: [string('text')],
    example: [`markdown.utils.${name}('${from}')`, to],
    run: (text) => admit(convert(text)),
  });
}

/** -1 for what is neither a character nor a code. */
function codeOf(char: Value): number {
  if (typeof char === 'number') return char;
  return typeof char === 'string' && /^.$/su.test(char) ? (char.codePointAt(0) ?? -1) : -1;
}

const { isMdAsciiPunct, isSpace, isValidEntityCode, isWhiteSpace } = stock.utils;

for (const [name, test, what, example] of [
  ['is_space', isSpace, 'a space or a tab', "'\\t'"],
  ['is_white_space', isWhiteSpace, 'white space of any kind', '0xA0'],
  ['is_md_ascii_punct', isMdAsciiPunct, 'ASCII punctuation', "'+'"],
] as const) {
  utils.define(name, {
    doc: `Whether the character, or the one with that code, is ${what}.`,
    params: [any('char')],
    example: [`markdown.utils.${name}(${example})`, 'true'],
    run: (char) => test(codeOf(char)),
  });
}

utils.define('is_punct_char', {
  doc: 'Whether Unicode counts the character as punctuation.',
  params: [string('char')],
  example: ["markdown.utils.is_punct_char('¿')", 'true'],
  run: (char) => /\p{P}/u.test(char),
});

utils.define('is_valid_entity_code', {
  doc: 'Whether a numeric entity may have that code.',
  params: [either(number, string)('code')],
  example: ['markdown.utils.is_valid_entity_code(0xD800)', 'false'],
  run: (code) => Number(code) >= 0 && isValidEntityCode(Number(code)),
});
