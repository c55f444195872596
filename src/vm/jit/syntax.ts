// The pieces of JavaScript that templates are made of. Each takes text and gives text.
// None parenthesises its operands, so `choose`, `all` and `assignment` need `group` inside anything that binds tighter.

// Expressions.

export const register = (slot: number): string => `r${slot}`;
export const group = (expression: string): string => `(${expression})`;
export const commas = (items: readonly (string | number)[]): string => items.join(', ');
export const array = (items: readonly string[]): string => `[${commas(items)}]`;
export const subscript = (object: string, key: string | number): string => `${object}[${key}]`;
export const call = (callee: string, ...args: (string | number)[]): string => `${callee}(${commas(args)})`;
export const construct = (type: string, ...args: string[]): string => `new ${call(type, ...args)}`;
export const assignment = (place: string, value: string): string => `${place} = ${value}`;
export const sequence = (...expressions: string[]): string => group(commas(expressions));

/** `condition ? fast : slow`, or one of the two if the condition is known. */
export function choose(condition: string, fast: string, slow: string): string {
  return condition === 'true' ? fast : condition === 'false' ? slow : `${condition} ? ${fast} : ${slow}`;
}

/** The registers from the first number up to, but not including, the second. */
export function registers(from: number, to: number): string[] {
  return Array.from({ length: to - from }, (_, index) => register(from + index));
}

/**
 * `(t = fast) !== undefined ? t : slow`. The scratch variable keeps the instruction's target, which may be an operand,
 * intact until the slow path has had its turn.
 */
export function orElse(fast: string, slow: string): string {
  return choose(finds(fast), 't', slow);
}

// Conditions. One that is known while translating is the text `true` or `false`.

export const not = (condition: string): string => `!(${condition})`;
export const any = (...conditions: string[]): string => group(conditions.join(' || '));
export const same = (left: string, right: string): string => `${left} === ${right}`;
export const isDefined = (value: string): string => `${value} !== undefined`;
export const isUndefined = (value: string): string => `${value} === undefined`;

/** `(t = value) !== undefined`, which leaves the value in the scratch variable. */
export const finds = (value: string): string => `(t = ${value}) !== undefined`;

/** Joins conditions with `&&`, folding those that are known. */
export function all(...conditions: string[]): string {
  if (conditions.includes('false')) return 'false';
  return [...new Set(conditions)].filter((condition) => condition !== 'true').join(' && ') || 'true';
}

// Statements. A branch is one statement, so several need a `block`.

export const statement = (expression: string): string => `${expression};`;
export const assign = (place: string, value: string): string => `${place} = ${value};`;
export const declare = (variables: readonly string[]): string => `let ${commas(variables)};`;
export const returns = (value: string): string => `return ${value};`;
export const throws = (value: string): string => `throw ${value};`;
export const statements = (...parts: string[]): string => parts.join(' ');
export const block = (...parts: string[]): string => `{ ${parts.join(' ')} }`;
export const ifThen = (condition: string, then: string): string => `if (${condition}) ${then}`;

export function ifElse(condition: string, then: string, otherwise: string): string {
  return `${ifThen(condition, then)} else ${otherwise}`;
}

export function functionOf(name: string, params: string, ...body: string[]): string {
  return `function ${name}(${params}) {\n${body.join('\n')}\n}`;
}
