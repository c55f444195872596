// A table from other languages' names to Blade's way.

import { worded } from '../../lexer/habits/habit';

export type Table = ReadonlyMap<string, string>;

/**
 * A key lists names, with spaces between. Its value is Blade code, or else words with the code in backticks.
 * The tests run all that code.
 */
export function table(rows: Readonly<Record<string, string>>): Table {
  return new Map(
    Object.entries(rows).flatMap(([names, way]) => {
      const hint = way.includes('`') ? way : `write \`${way}\``;
      return names.split(' ').map((name) => [name, hint] as const);
    }),
  );
}

/** The hint for the first of the names that the table has. */
export function lookUp(rows: Table | undefined, ...names: string[]): string | undefined {
  const hint = names.map((name) => rows?.get(name)).find((found) => found !== undefined);
  return hint && worded(hint);
}
