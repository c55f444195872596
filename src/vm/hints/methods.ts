// Other languages' methods and properties, by the type that they are tried on.

import { INTERPOLATION } from '../../lexer/habits/advice';
import { table, type Table } from './table';

const LENGTH = 'size len Length Count';
const CONTAINS = 'includes include has';

const STRING = table({
  [LENGTH]: 'text.length()',
  'toUpperCase upcase uppercase ToUpper to_upper toUpper': 'text.upper()',
  'toLowerCase downcase lowercase ToLower to_lower toLower': 'text.lower()',
  'capitalize title': 'text[0].upper() + text[1,]',
  'strip chomp': 'text.trim()',
  'lstrip trimStart trimLeft': 'text.ltrim()',
  'rstrip trimEnd trimRight': 'text.rtrim()',
  'padStart rjust zfill': "text.lpad(width, '0')",
  'padEnd ljust': 'text.rpad(width)',
  [CONTAINS]: "text.contains('a')",
  'find index search': "text.index_of('a')",
  start_with: "text.starts_with('a')",
  end_with: "text.ends_with('a')",
  'substring substr slice sub': 'text[from, to]',
  'charAt at get': 'text[index]',
  'charCodeAt codePointAt ord byte': 'ord(text[index])',
  'replaceAll gsub': "text.replace('a', 'b')",
  'matchAll scan findall': "text.matches('/[a-z]+/')",
  'repeat rep': 'text * n',
  'concat append': "text + 'more'",
  reverse: "''.join(text.to_list().reverse())",
  'chars toCharArray': 'text.to_list()',
  splitlines: 'text.lines()',
  'encode getBytes bytes': 'text.to_bytes()',
  'isdigit isnumeric is_digit': 'text.is_number()',
  'isEmpty is_empty empty': "text == ''",
  'compareTo localeCompare': "text.compare('a')",
  'to_f toFloat': 'text.to_number()',
  'to_i toInt to_int': 'int(text.to_number())',
  'forEach each_char': 'for character in text { ... }',
  format: INTERPOLATION,
});

const LIST = table({
  [LENGTH]: 'list.length()',
  'push add push_back Add': 'list.append(item)',
  'unshift prepend': 'list.insert(item, 0)',
  'addAll push_all': 'list.extend([a, b])',
  concat: 'list + [a, b]',
  join: "join is a method of the string that goes between: `', '.join(list)`",
  [CONTAINS]: 'list.contains(item)',
  index: 'list.index_of(item)',
  lastIndexOf: 'list.find_last_index(@(x) => x == item)',
  keys: 'the indexes are `0..list.length()`',
  'flatMap flat_map': 'list.reduce(@(all, x) => all + [x, x], [])',
  'slice subList': 'list[from, to]',
  splice: 'write `list.remove_at(index)`, `list.delete(from, to)` or `list.insert(item, index)`',
  delete_at: 'list.remove_at(index)',
  at: 'list[index]',
  set: 'list[index] = item',
  'forEach foreach for_each': 'write `for item in list { ... }`, or `list.each(@(item) { ... })`',
  'each_with_index entries': 'for index, item in list { ... }',
  collect: 'list.map(@(x) => x * 2)',
  'select where': 'list.filter(@(x) => x > 0)',
  reject: 'list.filter(@(x) => !(x > 0))',
  'inject fold': 'list.reduce(@(total, x) => total + x, 0)',
  any: 'list.some(@(x) => x > 0)',
  all: 'list.every(@(x) => x > 0)',
  'flat flatten': 'list.reduce(@(all, x) => all + (is_list(x) ? x : [x]), [])',
  'sort_by sortBy': 'list.isort(@(a, b) => a > b)',
  'sorted toSorted': 'list.clone().sort()',
  'reversed toReversed': 'list.reverse()',
  'uniq distinct': 'list.unique()',
  'copy dup': 'list.clone()',
  fill: '[item] * n',
  sum: 'import math; math.sum(list)',
  max: 'list.reduce(@(a, b) => max(a, b))',
  min: 'list.reduce(@(a, b) => min(a, b))',
  stream: 'a list has the methods itself, as in `list.map(@(x) => x * 2)`',
});

const DICT = table({
  [`${LENGTH} count`]: 'dict.length()',
  [`${CONTAINS} has_key hasKey containsKey hasOwnProperty`]: 'dict.contains(key)',
  'containsValue has_value': 'dict.values().contains(value)',
  'items entries entrySet iteritems each_pair forEach': 'for key, value in dict { ... }',
  keySet: 'dict.keys()',
  'put store append push insert': 'dict[key] = value',
  'delete pop': 'dict.remove(key)',
  'getOrDefault fetch': 'dict.get(key, value)',
  'setdefault putIfAbsent': 'if !dict.contains(key) dict[key] = value',
  'update merge putAll': 'dict.extend(other)',
  'copy dup': 'dict.clone()',
  map: 'dict.values().map(@(x) => x * 2)',
  empty: 'dict.is_empty()',
});

const NUMBER = table({
  toFixed: 'import convert; convert.format_number(x, 2)',
  'times upto': 'for i in 0..n { ... }',
  abs: 'abs(x)',
  'to_i toInt to_int': 'int(x)',
  chr: 'chr(n)',
  ...Object.fromEntries(['round', 'floor', 'ceil', 'sqrt'].map((name) => [name, `import math; math.${name}(x)`])),
});

const FILE = table({
  'readlines readline readLine each_line': 'for line in file(path).lines() { ... }',
  'writelines writeln println': "file(path, 'w').write(text + '\\n')",
  size: 'file(path).stats().size',
});

const RANGE = table({
  'each forEach': 'for i in 0..n { ... }',
  'map filter reduce reverse length size to_a to_list': 'make a list of it first: `to_list(0..n)`',
  [`${CONTAINS} contains`]: 'write `(0..n).within(x)`, which includes both bounds',
});

/** `time` and `rand` are modules elsewhere. */
const FUNCTION = table({
  call: 'f(a, b)',
  apply: 'import reflect; reflect.call_function(f, list)',
  'time Now': 'time()',
  'sleep Sleep': 'import os; os.sleep(seconds)',
  Intn: 'int(rand(n))',
});

const SET = table({
  [LENGTH]: 'set.length()',
  [CONTAINS]: 'set.contains(item)',
  'delete discard': 'set.remove(item)',
  'append push insert': 'set.add(item)',
  intersection: 'set.intersect(set)',
  forEach: 'for item in set { ... }',
});

/** By the name that `typeof` gives. */
export const METHODS: ReadonlyMap<string, Table> = new Map(
  Object.entries({
    string: STRING,
    list: LIST,
    dictionary: DICT,
    number: NUMBER,
    file: FILE,
    range: RANGE,
    bytes: table({ [LENGTH]: 'data.length()', push: 'data.append(n)', 'decode toString': 'data.to_string()' }),
    function: FUNCTION,
    Set: SET,
    Exception: table({
      'getMessage msg args': 'error.message',
      'stack backtrace printStackTrace getTraceAsString': 'error.stacktrace',
      name: 'error.type',
    }),
  }),
);

/** What is a method of every value elsewhere. */
export const METHODS_OF_ALL = table({
  'toString to_s to_string inspect': 'to_string(value)',
  'equals eql': 'a == b',
  'getClass __class__': 'typeof(value)',
});
