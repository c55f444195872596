// Random programs that are valid and that end. Most of their operations fail, inside a `catch` that prints why and where.

import type { Random } from './random';

const PRELUDE = `
import math
class Base {
  var tags = [1]
  static var count = 0
  Base(n) { self.n = n; self._secret = n }
  get() { return self._secret }
  length() { return 7 }
  static make(n) { Base.count++; return self(n) }
  def + { return Base(__arg__) }
  def < { return self.n }
  def - { if __arg__ == nil raise Exception('unary') }
  @to_string() { return 'Base' }
  @itern(key) { return key == nil ? 0 : key < 1 ? key + 1 : nil }
  @iter(key) { return self.n }
}
class Derived < Base {
  Derived(n) { parent(n); self.x = 1 }
  get() { return [parent.get()] }
  def = { return __arg__ == 1 }
  def * { return self.x.missing }
}
def nothing() {}
def rest(a, ...) { return [a, __args__] }
def show(error) { if error echo '\${error.type}: \${error.message}\\n\${error.stacktrace}' }
var top = 1, other = [1, 2, 3]
`;

const NUMBERS = [
  '0',
  '1',
  '2',
  '3',
  '-1',
  '-7',
  '0.5',
  '-2.5',
  '255',
  '2147483647',
  '4294967296',
  '(0 / 0)',
  '(1 / 0)',
  '(-0)',
];
const OTHERS = [
  'nil',
  'true',
  'false',
  "''",
  "'a'",
  "'x'",
  "'é😀z'",
  '[]',
  '[1, 2.5]',
  '{x: 1, n: 2}',
  '{}',
  'bytes([1, 2])',
  '(0..3)',
];
const OBJECTS = ['Base(1)', 'Derived(-2)', 'Base', 'math', 'nothing', 'nothing()', 'rest', '{get: rest}'];
const ARITHMETIC = '+ - * / // % & | ^ << >> >>>'.split(' ');
const OPERATORS = [...ARITHMETIC, ...'** < <= > >= == != and or'.split(' ')];
const MEMBERS = ['n', 'x', 'tags', 'count', '_secret', 'get', 'length', 'PI'];
const METHODS = [
  'get',
  'length',
  'append',
  'pop',
  'make',
  'x',
  'contains',
  'upper',
  'floor',
  'is_empty',
  'index_of',
  'first',
  'shift',
];
const FUNCTIONS = [
  'rest',
  'Base',
  'Derived',
  'max',
  'abs',
  'to_string',
  'typeof',
  'int',
  'ord',
  'is_list',
  'math.floor',
  'math.sqrt',
];

interface Scope {
  readonly variables: readonly string[];
  readonly functions: readonly string[];
  readonly inLoop?: boolean;
  readonly inFunction?: boolean;
}

export function randomProgram(random: Random) {
  let names = 0;
  const fresh = () => `v${names++}`;

  function atom(scope: Scope) {
    if (random.chance(45)) return random.pick(scope.variables);
    return random.pick(random.pick([NUMBERS, NUMBERS, NUMBERS, OTHERS, OTHERS, OBJECTS]));
  }

  function expression(scope: Scope, depth = 2): string {
    if (depth === 0 || random.chance(25)) return atom(scope);
    const inner = () => `(${expression(scope, depth - 1)})`;
    const args = () => random.several(0, 2, inner).join(', ');
    // A count of a few at most keeps repetition small.
    const binary = (operator = random.pick(OPERATORS)) =>
      `${inner()} ${operator} ${operator === '*' ? random.pick(['2', '0.5', 'nil']) : inner()}`;
    return random.either(
      binary,
      binary,
      binary,
      () => `${random.pick(['-', '!', '~'])}${inner()}`,
      () => `${inner()} ? ${inner()} : ${inner()}`,
      () => `${inner()}[${inner()}]`,
      () => `${inner()}[${inner()}, ${random.chance(50) ? inner() : ''}]`,
      () => `${inner()}.${random.pick(MEMBERS)}`,
      () => `${inner()}.${random.pick(METHODS)}(${args()})`,
      () => `${random.pick([...FUNCTIONS, ...scope.functions, ...scope.functions])}(${args()})`,
      () =>
        random.either(
          () => `[${args()}]`,
          () => `{x: ${inner()}, ${inner()}: 2}`,
          () => `'<\${${inner()}}>'`,
        ),
      () => `(${random.pick(scope.variables)} = ${inner()})`,
      () => `(@(p) => [p, ${inner()}])(${args()})`,
    );
  }

  function block(scope: Scope, depth: number) {
    let current = scope;
    const lines = random.several(1, 4, () => {
      if (random.chance(80) || depth === 0) return statement(current, depth);
      const name = fresh();
      if (random.chance(60)) {
        const line = `var ${name} = ${random.pick([...NUMBERS, ...OTHERS, ...current.variables])}`;
        current = { ...current, variables: [...current.variables, name, name] };
        return line;
      }
      const params = random.several(0, 2, fresh);
      const body = block(
        { variables: [...current.variables, ...params, ...params], functions: current.functions, inFunction: true },
        depth - 1,
      );
      current = { ...current, functions: [...current.functions, name] };
      return `def ${name}(${params.join(', ')}) ${body}\ncatch { echo ${name}(${atom(current)}) } as error\nshow(error)`;
    });
    return `{\n${lines.join('\n')}\n}`;
  }

  function loop(scope: Scope, depth: number) {
    const [key, item] = [fresh(), fresh()];
    const body = (...own: string[]) =>
      block({ ...scope, variables: [...scope.variables, ...own], inLoop: true }, depth - 1);
    const subject = random.pick([...OTHERS, 'Base(5)', '3..0', '0..4', 'other[,3]', '1']);
    return random.either(
      () => `for ${item} in ${subject} ${body(item, item)}`,
      () => `for ${key}, ${item} in (${subject}) {\necho ${key}\n${body(item)}\n}`,
      () =>
        `iter var ${key} = 0; ${key} < ${random.pick([3, 3, 45])}; ${key}++ {\nvar ${item} = ${key}\n${body(item, item)}\n}`,
      () => `{\nvar ${key} = 0\ndo ${body()} while (${key}++) < 3\n}`,
    );
  }

  function simple(scope: Scope) {
    const value = () => expression(scope);
    const variable = () => random.pick(scope.variables);
    const assign = () => random.pick(['=', '=', '+=', '-=', '%=', '|=']);
    return random.either(
      () => `echo ${value()}`,
      () => `echo ${value()}`,
      () => `${variable()} ${assign()} ${value()}`,
      () => `${variable()}[${atom(scope)}] ${assign()} ${value()}`,
      () => `${variable()}.${random.pick(MEMBERS)} ${assign()} ${value()}`,
      () =>
        random.either(
          () => `${variable()}++`,
          () => `raise Exception(${atom(scope)})`,
          () => `assert ${value()}, 'no'`,
        ),
      () => (scope.inLoop ? `if ${value()} { ${random.pick(['break', 'continue'])} }` : `echo ${variable()}`),
      () => (scope.inFunction ? `if ${atom(scope)} { return ${value()} }` : `echo ${variable()}`),
    );
  }

  function statement(scope: Scope, depth: number): string {
    const inner = () => block(scope, depth - 1);
    const bare =
      depth === 0 || random.chance(50)
        ? simple(scope)
        : random.either(
            () => loop(scope, depth),
            () => loop(scope, depth),
            () => `if ${expression(scope)} ${inner()} else ${inner()}`,
            () => `using ${atom(scope)} {\nwhen 1, 'a' ${inner()}\nwhen true ${inner()}\ndefault ${inner()}\n}`,
          );
    return random.chance(88) ? `catch {\n${bare}\n} as error\nshow(error)` : bare;
  }

  const outermost: Scope = { variables: ['top', 'other'], functions: [] };
  const parts = random.several(2, 3, () => `catch ${block(outermost, 3)} as error\nshow(error)`);
  return `${PRELUDE}${parts.join('\n')}\ndef main() ${block({ ...outermost, inFunction: true }, 3)}\nmain()`;
}
