// What JavaScript does not tell about Unicode. Each table loads at first use; the bundler resolves `require`.

type Aliases = ReadonlyMap<string, string>;

/** From a short name, such as `Hex`, to the one that JavaScript is sure to know. */
export const propertyAliases = (): Aliases => require('unicode-property-aliases-ecmascript') as Aliases;

export function valueAliases(property: 'Script' | 'General_Category'): Aliases {
  const tables = require('unicode-property-value-aliases-ecmascript') as ReadonlyMap<string, Aliases>;
  return tables.get(property) ?? new Map();
}

interface Bidi {
  getBidiCharTypeName: (character: string) => string;
}

/** Makes a function that gives a character's class, such as `AL`. */
export const bidiClassifier = (): Bidi['getBidiCharTypeName'] =>
  (require('bidi-js/dist/bidi.js') as () => Bidi)().getBidiCharTypeName;
