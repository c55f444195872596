// Other languages' global names. `f()` is a name that is called, `A.b` a member of one, and `A.` any other member.
// A word that could well be the user's own variable is here only in those forms.

import { CATCH, COUNTING, IMPORT, NO_END, NOT } from '../../lexer/habits/advice';
import { table } from './table';

const BLOCK = `${NO_END}, as in \`if condition { ... }\``;

const CONSTANTS = {
  'null NULL Null None undefined nullptr NIL Nil': 'did you mean `nil`?',
  'True TRUE': 'did you mean `true`?',
  'False FALSE': 'did you mean `false`?',
  this: 'did you mean `self`?',
  super: 'did you mean `parent`?',
  'NaN NAN nan': 'import math; math.NaN',
  'Infinity INF INFINITY inf': 'import math; math.Infinity',
  'PI M_PI Math.PI': 'import math; math.PI',
  PHP_EOL: "'\\n'",
  arguments: "after '...' in the parameters, the rest arrive in `__args__`",
  'ARGV argv sys.argv process.argv': 'import os; os.args[2,]',
  __name__: 'to tell whether this file is the script, write `if __file__ == __root__ { ... }`',
  '__FILE__ __filename': '__file__',
  '__DIR__ __dirname': 'import os; os.dir_name(__file__)',
  'ENV getenv() process.env': 'import os; os.get_env(name)',
};

const PRINTING = {
  'console. console.log puts() println() Println() alert() var_dump() print_r() pp() pprint() fmt. System.out Console.':
    'echo value',
  'console.error console.warn System.err sys.stderr STDERR.': 'import io; io.stderr.write(text)',
  'sys.stdout process.stdout STDOUT.': 'print(text)',
  'printf() fmt.Printf': "echo '${a} and ${b}'",
  'sprintf() format() fmt.Sprintf String.format string.format': "'${a} and ${b}'",
  'input() raw_input() prompt() readline() gets() gets. scanf() Scanner()': 'import io; io.readline()',
};

const CONVERSIONS = {
  'str() String() tostring() strval() repr() String.valueOf strconv.Itoa Integer.toString': 'to_string(value)',
  'parseFloat() Number() float() Float() tonumber() floatval() atof() Double.parseDouble Number.parseFloat':
    'to_number(text)',
  'parseInt() intval() atoi() Integer() Integer.parseInt Number.parseInt strconv.Atoi': 'int(to_number(text))',
  'bool() Boolean() boolval()': 'to_bool(value)',
  'list() tuple() Array.from': 'write `[1, 2, 3]`, or `to_list(value)`',
  'array() Array() ArrayList() Array.new': 'write `[1, 2, 3]`, or `[0] * n`',
  'dict() Map() HashMap() Object() Hash.new': "{name: 'Ada'}",
  'Set() HashSet()': 'import set; set(list)',
  'type() gettype()': 'typeof(value)',
  'isinstance()': 'write `instance_of(value, SomeClass)`, or a test such as `is_list(value)`',
  'is_array() Array.isArray': 'is_list(value)',
  'is_numeric() is_float()': 'is_number(value)',
  'Number.isInteger': 'is_int(value)',
  'is_null()': 'value == nil',
  'isNaN() Number.isNaN': 'import math; math.is_nan(x)',
  'callable()': 'is_callable(value)',
  'hasattr()': 'hasprop(object, name)',
  'getattr()': 'getprop(object, name)',
  'setattr()': 'setprop(object, name, value)',
  'String.fromCharCode String.fromCodePoint string.char': 'chr(n)',
  'JSON. JSON.stringify json_encode()': 'import json; json.encode(value)',
  'JSON.parse json_decode()': 'import json; json.decode(text)',
  'btoa() base64_encode()': 'import base64; base64.encode(text.to_bytes())',
};

const COLLECTIONS = {
  'len() count() sizeof() size() length()': 'write `list.length()`; strings and dictionaries have the same method',
  'range() xrange()': `a range is written \`0..n\`, and stops before n; ${COUNTING}`,
  'enumerate() ipairs()': 'for index, item in list { ... }',
  'pairs() Object.entries': 'for key, value in dict { ... }',
  'sorted()': 'list.clone().sort()',
  'sort() table.sort Arrays.sort Collections.sort': 'list.sort()',
  'reversed() array_reverse()': 'list.reverse()',
  'map() array_map()': 'list.map(@(x) => x * 2)',
  'filter() array_filter()': 'list.filter(@(x) => x > 0)',
  'reduce() array_reduce()': 'list.reduce(@(total, x) => total + x, 0)',
  'any()': 'list.some(@(x) => x > 0)',
  'all()': 'list.every(@(x) => x > 0)',
  'zip()': 'list.zip(list)',
  'append() array_push() table.insert': 'list.append(item)',
  'array_pop()': 'list.pop()',
  'table.remove': 'list.remove_at(index)',
  'array_merge()': 'write `list + list`, or `dict.extend(other)`',
  'array_slice()': 'list[from, to]',
  'array_sum()': 'import math; math.sum(list)',
  'in_array()': 'list.contains(item)',
  'array_keys() Object.keys': 'dict.keys()',
  'array_values() Object.values': 'dict.values()',
  'Object.assign': 'dict.extend(other)',
  'isset() array_key_exists()': 'dict.contains(key)',
  'unset() delete()': 'dict.remove(key)',
  'empty()': 'list.is_empty()',
  'structuredClone() deepcopy()': 'list.clone()',
};

const STRINGS = {
  'strlen() mb_strlen() string.len': 'text.length()',
  'strtoupper() string.upper strings.ToUpper': 'text.upper()',
  'strtolower() string.lower strings.ToLower': 'text.lower()',
  'trim() strings.TrimSpace': 'text.trim()',
  'substr() string.sub': 'text[from, to]',
  'strpos() string.find strings.Index': "text.index_of('a')",
  'str_contains() strstr() strings.Contains': "text.contains('a')",
  'str_replace() preg_replace() string.gsub strings.ReplaceAll re.sub': "text.replace('/a+/', 'b')",
  'str_repeat() string.rep strings.Repeat': 'text * n',
  'explode() strings.Split': "text.split(',')",
  'implode() join() table.concat strings.Join String.join': "', '.join(list)",
  'strcmp()': "text.compare('a')",
  'preg_match() RegExp() re. string.match': "a pattern is a string, as in `text.match('/[a-z]+/')`",
  'number_format()': 'import convert; convert.format_number(x, 2)',
};

const NUMBERS = {
  'Math.': 'see the math module, as in `import math; math.sqrt(x)`',
  'log()': 'for a logarithm, write `import math; math.log(x)`; for a message, `import log; log.info(text)`',
  'pow() Math.pow': 'x ** y',
  'Math.abs fabs()': 'abs(x)',
  'Math.max': 'max(a, b)',
  'Math.min': 'min(a, b)',
  'random() Math.random random.random': 'rand()',
  'mt_rand() randint() random.randint random.randrange': 'write `int(rand(a, b))`, which stops before b',
  'random.choice': 'list[int(rand(list.length()))]',
  'Math.log': 'import math; math.log(x)',
  ...Object.fromEntries(
    'sqrt floor ceil round trunc sin cos tan exp'
      .split(' ')
      .map((name) => [`${name}() Math.${name}`, `import math; math.${name}(x)`]),
  ),
};

const SYSTEM = {
  'open() fopen() File() File.open File.new': "write `file(path)`, or `file(path, 'w')` to write",
  'file_get_contents() File.read fs.readFileSync': 'file(path).read()',
  'file_put_contents() File.write fs.writeFileSync': "file(path, 'w').write(text)",
  'file_exists() fs.existsSync': 'file(path).exists()',
  'exit() quit() die() sys.exit process.exit System.exit': 'import os; os.exit(0)',
  'sleep() usleep() setTimeout() Thread.sleep': 'to wait, write `import os; os.sleep(seconds)`',
  'system() shell_exec() subprocess.': "import os; os.exec('echo hi')",
  'Date.now Time.now System.currentTimeMillis': 'write `time()`, which counts seconds',
  'Date() datetime.': 'import date; date()',
  'require() include() require_once() dofile()': IMPORT,
  'module.exports exports.': "a module offers each of its names that does not start with '_', to `import .helper`",
  'help()': 'in the REPL, type help and a name, such as `print`',
};

const STATEMENTS = {
  'Error() RuntimeError() RuntimeException() StandardError() IllegalArgumentException() error() panic() throw() errors.New':
    "raise Exception('message')",
  'Error RuntimeError RuntimeException StandardError': 'the class of all errors is `Exception`',
  KeyError: 'a missing key raises `ArgumentError` in brackets, and `PropertyError` after a dot',
  IndexError: 'an index that is out of range raises `RangeError`',
  'pcall()': CATCH,
  'not()': NOT,
  then: BLOCK,
  'elif() elsif() elseif()': 'write `if a { ... } else if b { ... }`',
};

export const NAMES = table({
  ...CONSTANTS,
  ...PRINTING,
  ...CONVERSIONS,
  ...COLLECTIONS,
  ...STRINGS,
  ...NUMBERS,
  ...SYSTEM,
  ...STATEMENTS,
});

/** Other languages' keywords, which are mere names to Blade. They count only where they stand alone. */
export const LONE_WORDS = table({
  'end endif endwhile endfor fi': BLOCK,
  pass: 'an empty block is `{}`',
  'try begin rescue': CATCH,
  repeat: 'do { ... } while !condition',
  'exit quit': 'import os; os.exit(0)',
});
