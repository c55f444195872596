// Other languages' statements and declarations. The first that fits is taken, so the particular come first.

import { BRACES, CATCH, CONSTRUCTOR, COUNTING, IMPORT, NO_END } from './advice';
import type { Habit } from './habit';

/** A statement that starts with one of the words. Blade reads that as a name, and so stops right after it. */
const opening = (words: string): RegExp => new RegExp(`^(?:${words})(?: ‸|‸[:'"{])`);
/** The same where parentheses may follow, which Blade reads as a call. */
const heading = (words: string): RegExp =>
  new RegExp(`${opening(words).source}|^(?:${words}) ?\\(.*\\).*‸(?:\\{|:|\\w)`);

const IN_CLASS = /^expected ('\(' and the parameters|a field|an operator)/;
const IN_PARAMETERS = /parameter/;

const FUNCTION = "a function is declared with 'def'";
const VARIABLE = "a variable is declared with 'var'";
const FOR_IN = 'write `for item in list { ... }`, or `for key, value in dict { ... }`';
const ITER = "this kind of loop is 'iter', without parentheses: `iter var i = 0; i < n; i++ { ... }`";
const USING = 'write `using value { when 1 { ... } default { ... } }`';
const RECORD = 'write a class, as in `class Point { var x = 0 }`, or use a dictionary';
const NO_INTERFACES = 'there are no interfaces: a class just has the methods';
const ONE_AT_A_TIME = 'each variable takes its own value, as in `var a = list[0], b = list[1]`';

const IMPORTS: readonly Habit[] = [
  [/^from ‸([\w.]+) import \(?(\w+(?:, ?\w+)*|\*)/, 'write `import $1 { $2 }`'],
  [/^from \S+ ‸import/, 'write `import .helper { name }`'],
  [/^import ‸\{/, 'the names come after the module, as in `import math { sqrt }`'],
  [/^import (?:‸[*'"(]|\w+ ‸from\b)/, IMPORT],
  [/^import [\w.]+ \{[^}]*‸as\b/, 'only a whole module can be renamed, as in `import math as m`'],
  [/^import java\.[\w.]*‸/, IMPORT],
  [/^import [\w.]+\.‸\*/, 'all of a module is taken with `import math { * }`'],
  [/^import [\w.]+‸,/, "each module needs its own 'import'"],
  [/^import [\w.]+‸\//, 'folders are parted by dots, as in `import .lib.helper`'],
  [/^using [\w.]+‸;/, IMPORT],
  [opening('require|require_relative|require_once|include|include_once|use'), IMPORT],
  [opening('export'), "there is no 'export': a module offers each of its names that does not start with '_'"],
  [opening('package|namespace|module'), 'each file is a module, and needs no such line'],
];

const CLASSES: readonly Habit[] = [
  [/^class (\w+) ?‸(?:extends |: ?|\()(?!object\b)(\w+)/, 'write `class $1 < $2 { ... }`'],
  [/^class \w+.*‸implements\b/, NO_INTERFACES],
  [/^class (\w+) ?‸[(:]/, 'write `class $1 { ... }`'],
  [/^(?:def|function|public) ‸(?:__init__|initialize|(?:function )?__construct)\b/, CONSTRUCTOR],
  [/^(?:public|private|protected) ‸/, "leave the word out: only a name that starts with '_' is private"],
  [/^(?:static )?(function|func|fn) ‸/, "a method needs no '$1'", IN_CLASS],
  [/^(?:def ‸|static ‸def )\w/, "a method needs no 'def'", IN_CLASS],
  [/^def ‸self\./, "a method of the class itself starts with 'static', and needs no 'def'"],
  [/^var \w+.*‸,/, "each field needs its own 'var'", /end of the statement/],
  [/^(?:get|set) ‸\w+\(/, 'there are no getters or setters: write a method, and call it', IN_CLASS],
  [/^(?:static )?\w+ ‸\w+\(/, 'a method is only its name, its parameters and its body, without types', IN_CLASS],
  [/^(?!def )(?:static )?\w+ ?‸(?:[=;:]|\w+ ?[=;])/, "a field is declared with 'var'", IN_CLASS],
  [/[(,] ?‸self\b/, "'self' is not a parameter: every method has it", IN_PARAMETERS],
  [/\.‸?#/, "a private member starts with '_'"],
  [
    /‸@(\w+) ?(?:[-+*]?=|$(?!\n(?:def|class|static|public|\w+\(.*\{)))/,
    "a field is written 'self.$1'",
    /expression|statement|'\}'/,
  ],
  [/^‸@\w+.*\n(?:def|class)|^@\w+\n‸/, 'there are no decorators or annotations'],
  [opening('struct|typedef|record'), RECORD],
  [/^type ‸\w+ struct\b/, RECORD],
  [opening('interface|trait'), NO_INTERFACES],
  [opening('enum'), "write `import enum; var Color = enum(['Red', 'Green'])`"],
  [opening('abstract|final'), 'leave the word out'],
];

const FUNCTIONS: readonly Habit[] = [
  [/^(?:local ‸function|(?:function|func|fn|fun|sub) ‸)/, FUNCTION],
  [/[(,] ?(?:\.\.\.‸\w|‸\*|\w+ ?‸\.\.\.)/, "write '...' alone, and the rest arrive in __args__", IN_PARAMETERS],
  [/[(,] ?\w+ ?‸=/, 'there are no defaults: a missing argument is nil, so write `if n == nil n = 1`', IN_PARAMETERS],
  [/[(,] ?\w+(?: ?‸: ?\w| ‸\w)/, 'a parameter has no type; if these are two, put a comma between them', IN_PARAMETERS],
  [/^def .*\) ?‸(?:->|: ?\w+ ?\{)/, 'a function declares no type for its result'],
  [/^(?:def|class) .*(?:‸[:=]|\n‸)/, BRACES, /^expected '\{'/],
  [/^def (\w+)\s?‸(?!\.)/, 'write `def $1() { ... }`', IN_PARAMETERS],
  [
    /^(?:void|int|long|float|double|char|bool|boolean|String) ‸\w+ ?\(|^‸static \w+ \w+ ?\(/,
    `${FUNCTION}, without types`,
  ],
  [/\b(?:async|await) ‸/, "there is no 'async' or 'await': a call waits for its result; see the thread module"],
  [/^go ‸[\w.]+\(/, 'write `import thread; thread.start(f)`'],
  [opening('yield'), 'there are no generators: return a list, or give a class the methods @itern and @iter'],
  [/^return .*‸,/, 'return several values in a list, as in `[a, b]`', /end of the statement/],
  [/‸return\b/, 'to end a script early, write `import os; os.exit(0)`', /top-level/],
];

const VARIABLES: readonly Habit[] = [
  [opening('let|const|local|val|auto|my'), VARIABLE],
  [/^(?:var ‸|(?:let|const) ?)[[{(].*[\]})] ?‸?=/, ONE_AT_A_TIME],
  [/^\w+‸(?:, ?\w+)+ ?:?=(?!=)|^var \w+(?:, ?\w+)+ ?=.*, ?‸/, ONE_AT_A_TIME],
  [/^\[.*\] ?‸=/, ONE_AT_A_TIME, /assignment target/],
  [/^(\w+) ?‸:=/, 'write `var $1 = value`'],
  [/^var \w+ ?‸(?:: ?\w|(?:\[\])?(?:int|string|bool|float)\d*\b)|^\w+‸: ?\w+ ?=/, `${VARIABLE}, without a type`],
  [opening('global|nonlocal'), 'leave the line out: a function can assign to the variables around it'],
  [opening('del|delete'), 'write `dict.remove(key)` or `list.remove_at(index)`'],
];

const LOOPS: readonly Habit[] = [
  [/^(?:for|iter) ?(?:‸?\(|\w+ ?‸:?=|‸var ).*;.*;|^iter \(.*‸/, ITER],
  [/^for \w+ ?‸= ?.*,/, `${COUNTING}, which stops before n`],
  [/^for ‸\{/, 'write `while true { ... }`'],
  [/^for \w+ ‸[<>!=]=? /, "a loop with only a condition is 'while'"],
  [/^for ?(?:‸[([]|‸var |(?:let|const) ‸|\w+(?:, ?\w+)? ?‸(?:of\b|:))/, FOR_IN],
  [/^for ?each ?(?:\(.*)?‸/, FOR_IN],
  [/^(?:for|while) .* do$[^]*‸|^(?:for|while) .* do .*‸/, NO_END, /^expected ('while'|the end)/],
  [opening('loop'), 'write `while true { ... }`'],
  [/^‸until\b/, 'write `do { ... } while !condition`', /^expected 'while'/],
  [heading('until'), 'write `while !condition { ... }`'],
  [opening('goto'), "there is no 'goto': use a loop with 'break' or 'continue'"],
];

const BRANCHES: readonly Habit[] = [
  [heading('elif|elsif|elseif'), "write 'else if'"],
  [/‸(?:elif|elsif|elseif)\b/, "write 'else if'"],
  [/^unless ‸| ‸unless /, 'write `if !condition { ... }`'],
  [/\bthen ‸|\bthen$[^]*^‸else\b|\S ‸end$/, NO_END],
  [
    /^(?:when .*|default ?)‸(?::|=>)|^when .*-‸>/,
    'the body of a case follows its values directly, with nothing between',
  ],
  [/‸(?:case|else)\b/, "the cases of 'using' start with 'when', and the last with 'default'", /^expected 'when'/],
  [/^when [^]*‸break\b/, "a case of 'using' needs no 'break': it never falls through", /only be used in a loop/],
  [heading('switch|match|case'), USING],
  [/^‸when\b/, USING, /^expected a statement$/],
  [heading('try|except|rescue|begin'), CATCH],
  [/^catch ?‸[(\w]/, CATCH],
  [opening('finally|ensure|defer'), 'put the clean-up after `catch { ... } as error`, and then `if error raise error`'],
  [opening('throw'), "write 'raise', as in `raise Exception('message')`"],
  [/^with ‸/, "there is no 'with': `file(path).read()` opens the file and closes it"],
  [/^assert ?\(.*‸,/, "write `assert condition, 'message'`, without parentheses", /^expected '\)'/],
  [/^(?:if|else|while|for)\b.*‸:(?!=)/, BRACES, /^expected a statement/],
];

const PRINTING: readonly Habit[] = [
  [opening('print|puts|println|printf|say'), 'write `echo value`'],
  [/^echo\b.*‸,/, "echo takes one value; write `echo '${a} ${b}'`", /^expected (the end|'\)')/],
  [/^echo ?(?:\(‸\)|‸$)/, "for an empty line, write `echo ''`"],
  [/^(?:std‸::)cout\b/, 'write `echo value`'],
  [/^‸<\?/, 'a script needs no opening tag'],
];

export const STATEMENTS: readonly Habit[] = [IMPORTS, CLASSES, FUNCTIONS, VARIABLES, LOOPS, BRANCHES, PRINTING].flat();

/** Two names in a row are also how many other habits look, so this is tried last. */
export const TYPED_DECLARATIONS: readonly Habit[] = [
  [
    /^(?:(?:unsigned|int|long|short|float|double|char|bool|boolean|string|[A-Z]\w*) ‸\w+|\w+\[‸\] \w+|(?:\w+<.*>|char ?\*) ?\w+ ‸)[ \w]*[=;[]/,
    `${VARIABLE}, without a type`,
  ],
];
