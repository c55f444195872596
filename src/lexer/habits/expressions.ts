// Other languages' comments, literals and operators. The first that fits is taken, so the particular come first.

import { BY_POSITION, COMMENT, CONCATENATION, COUNTING, DIVISION, INTERPOLATION, NOT } from './advice';
import type { Habit } from './habit';

const LIKEWISE = 'strings and dictionaries have the same method';
const LAMBDA = "a function without a name starts with '@', as in `@(x) => x + 1` or `@(x) { ... }`";
const DICTIONARY = "a dictionary is written `{name: 'Ada', age: 36}`";
const LIST = 'a list is written `[1, 2, 3]`';
const MEMBER = "a member is reached with '.'";

/** The words of a comment can look like any other habit, so these are tried first. */
export const COMMENTS: readonly Habit[] = [
  [/‸\/\/|^‸(?:--[ [-]|<!--)/, COMMENT],
  [/\/\/ ?(?:[A-Za-z]\w*,? )*(?:[A-Za-z]\w*)?‸[A-Za-z']/, DIVISION],
  [/ ‸-- [A-Za-z]| -- ‸[A-Za-z]/, COMMENT],
  [/‸\/\*[^]*\/\*/, 'comments nest, so each /* inside one needs its own */', /^unterminated block/],
  [/^‸=begin\b/, 'a comment of several lines goes between /* and */'],
  [/(['"])\1‸\1|<<‸?[<~]‸?[A-Z'"]/, 'any string may span lines, and so may a comment between /* and */'],
];

/** What is left when the comment was not plain words. */
export const ODD_COMMENTS: readonly Habit[] = [[/ \/\/ ?[A-Za-z][^\n()[\]{}]*‸/, DIVISION]];

const LITERALS: readonly Habit[] = [
  [/‸`/, `strings stand between ' or ", and ${INTERPOLATION}`],
  [/\bf‸['"]|‸\$['"]/, `leave out the prefix: ${INTERPOLATION}`],
  [/\br‸['"]/, 'leave out the r: an escape that means nothing, such as \\d, keeps its backslash'],
  [/\bb‸['"]/, "write `'text'.to_bytes()`"],
  [/‸\$this\b/, "write 'self', and reach its members with '.'"],
  [/‸\$[A-Za-z_]/, "a variable has no '$', and is declared with 'var'"],
  [/‸\\$/, 'a line continues after an operator or inside brackets, without a backslash'],
  [/[=(,] ?(?:‸\/.+\/|\/[^/\n]*‸\\)/, "a pattern is a string, as in `text.match('/[a-z]+/')`"],
  [/\b\d+‸[eE](?:\d|[-+]\d)|\b\d+\.\d+‸[eE]\d/, 'an exponent needs a fraction and a sign, as in `1.0e+3`'],
  [/\b0‸o[0-7]/, 'an octal number starts with 0c, as in `0c755`'],
  [/\b\d+‸_\d/, 'write the digits without separators'],
  [/\b\d+‸n\b/, 'whole numbers of any size are in the bigint module'],
  [/\b\d+‸[fFlLuUdD]\b/, 'a number has no suffix: there is only one kind'],
  [/‸\.(\d+)/, 'write `0.$1`'],
  [/['"] ‸['"]/, CONCATENATION, /end of the statement/],
  [/(?:[=(,[]|\{\n|echo) ?‸:(\w+)/, "there are no symbols: write a string, `'$1'`", /^expected (an expression|',')/],
  [/['"\d] ?‸=>|\{\n\w+ ?‸=>/, DICTIONARY],
  [/(?:\{\n|, ?)\w+ ?= ?.*\s?‸[,}]/, DICTIONARY, /after the key/],
  [/\{\n[^\s:,]+\s?‸[,}]/, `${LIST}, and ${DICTIONARY}`, /after the key/],
  [/\[\]‸\w+ ?\{/, LIST],
  [/\bmap\[\w+\]‸\w/, DICTIONARY],
];

const FUNCTIONS: readonly Habit[] = [
  [/^(?:if|while) [\w.]+ ?‸=>/, "write '>='"],
  [/[=(,] ?(?:(?:\{\n)?‸\|[\w, ]+\||-‸>)/, LAMBDA],
  [/\b(?:function|func|fn) ?\([^()]*\) ?‸[^,;)]|\blambda(?: ‸|‸:)|‸def ?\(|^def ?‸\(/, LAMBDA],
  [/[\w)] ?‸=>|\((?:\w+‸(?:, ?\w+)+|‸)\) ?[=-]>|[\w)] -‸> /, LAMBDA],
  [/\.(\w+) ?‸(?:do|\{) ?\|/, 'pass a function, as in `list.$1(@(x) { ... })`'],
  [/\.times ‸(?:do\b|\{)/, 'to repeat, write `for i in 0..n { ... }`'],
  [/[(,] ?\w+‸: /, BY_POSITION, /in the arguments/],
  [/(?:[(,[]|\{\n) ?‸(?:\.\.\.|\*\*?)[\w[{]/, 'nothing is spread: write `a + b` for lists, or `dict.extend(other)`'],
  [/, ?‸\)/, 'no comma may follow the last argument', /^expected an expression/],
  [/\bnew ‸(?:(?:Array|ArrayList|LinkedList)\b|\w+\[)/, `${LIST}, or \`[0] * n\``],
  [/\bnew ‸(?:Map|HashMap|Object|Dictionary)\b/, DICTIONARY],
  [/\bnew ‸(?:Hash)?Set\b/, 'write `import set; set(list)`'],
  [/\bnew ‸Date\b/, 'write `import date; date()`'],
  [/\bnew ‸(?:Error|RuntimeException)\b/, "write `Exception('message')`, without 'new'"],
  [/\bnew ‸([\w.]+)/, "there is no 'new': call the class itself, as in `$1()`"],
];

const OPERATORS: readonly Habit[] = [
  [/\|‸\|=|\?‸\?=/, 'write `if value == nil value = other`'],
  [/&‸&|‸&&/, "write 'and'"],
  [/\|‸\||‸\|\|/, "write 'or'"],
  [/([=!]=)‸=/, "write '$1', which never converts its operands"],
  [/ =‸< /, "write '<='"],
  [/ ‸(?:AND|OR)\b| (?:AND|OR) ‸/, "'and' and 'or' are in lower case"],
  [/\w ‸mod /, "write '%'"],
  [/\w\[‸\] ?=/, 'to add an item, write `list.append(item)`'],
  [/<‸>/, "write '!='"],
  [/\?‸[?:]/, 'write `value == nil ? other : value`'],
  [/\?‸\.|&‸\./, 'test first, as in `value == nil ? nil : value.name`'],
  [/\w-‸>\w|\w‸::\w|\w‸:\w+\(/, MEMBER, /^(?!expected '\]')/],
  [/ \.‸= /, `${CONCATENATION}, and added to with '+='`],
  [/(?: \.|['"]\.) ?‸['"]/, CONCATENATION],
  [/^for .*\.\..* step ‸/, 'write `(0..n).step(2)`'],
  [/^for .* in \w+ to ‸/, COUNTING],
  [/\w ?(?:‸\.\.\.|\.\.‸[=<]) ?\w/, 'a range is written `0..n`, and stops before n'],
  [/\[‸::-1\]/, "write `list.reverse()`, or `''.join(text.to_list().reverse())`"],
  [/‸:/, 'a slice is written with a comma, as in `list[0, 2]`, `list[1,]` or `list[,2]`', /after the index/],
  [/‸for .* in /, 'write `list.filter(@(x) => x > 0).map(@(x) => x * 2)`', /^expected ','/],
  [/\S ‸if .* else\b/, 'write `condition ? a : b`'],
  [/\S ‸if [^{]*$/, 'the condition comes first, as in `if condition echo value`', /end of the statement/],
  [/\bnot ‸in\b|‸not in\b/, `write \`!list.contains(item)\`; ${LIKEWISE}`],
  [/^(?!for\b).*\S ‸in /, `write \`list.contains(item)\`; ${LIKEWISE}`, /^(?!.*name)/],
  [/ (?:‸is |is ‸)not\b/, "write '!='"],
  [/ ‸is | is ‸/, "write '==', or `instance_of(value, SomeClass)` to test a class"],
  [/ ‸instanceof | instanceof ‸/, 'write `instance_of(value, SomeClass)`, or a test such as `is_list(value)`'],
  [/\bnot ‸|^(?:if|while) (?:.* )?not \w.*‸/, NOT],
  [/\btypeof ‸|^(?:if|while) typeof \w.*‸/, 'write `typeof(value)`'],
  [/\((?:int|long)\) ?‸\w/, 'write `int(x)`, or `to_number(text)`'],
  [/\((?:float|double)\) ?‸\w/, 'there is only one kind of number; for a string, write `to_number(text)`'],
  [
    /\.[a-z_]+(?:\?(?:\(.*\))?(?: \{\n|\s)?‸|‸!(?!=))/,
    "no name ends in '?' or '!'; tests are named as in `list.is_empty()`",
  ],
  [/(?:[-+*=<>(,]|\becho|\bif|\.\.) ?(?:#\s*‸|‸ ?#)/, "'#' starts a comment; for a length, write `list.length()`"],
  [/‸,/, 'there are no tuples: write a list, `[a, b]`', /^expected '\)'$/],
];

export const EXPRESSIONS: readonly Habit[] = [LITERALS, FUNCTIONS, OPERATORS].flat();
