// What several habits are told, whether they fail to parse or fail as they run.

export const COMMENT = "a comment starts with '#'";
export const DIVISION = `'//' divides; ${COMMENT}`;
export const BRACES = 'a block goes between { and }';
export const NO_END = `${BRACES}, with no 'then', 'do' or 'end'`;
export const CATCH = 'errors are handled with `catch { ... } as error { ... }`';
export const CONCATENATION = "strings are joined with '+'";
export const INTERPOLATION = "every string takes values, as in `'Hello, ${name}'`";
export const CONSTRUCTOR = 'the constructor is the method that has the name of its class';
export const IMPORT = 'write `import json` for a standard module, or `import .helper` for a file helper.b';
export const COUNTING = 'to count, write `for i in 0..n { ... }`';
export const BY_POSITION = 'arguments have no names: pass them in order, or pass a dictionary';
export const NOT = "write '!', as in `!condition` or `!(a and b)`";
