// Builds a piece of JavaScript and makes it callable.
// A program's own text gets in only through `literal`, escaped; everything else that the code needs is `link`ed in as
// a parameter of an enclosing function. V8 treats those as constants, and inlines through them.

import type { Constant } from '../../compiler/bytecode';

export class Generator {
  private readonly lines: string[] = [];
  private readonly links = new Map<unknown, string>();

  /** Adding more characters than there is room for throws a RangeError. */
  constructor(private room = Infinity) {}

  /** The name by which the code knows the value. */
  link(value: unknown, label: string): string {
    let name = this.links.get(value);
    if (name === undefined) this.links.set(value, (name = `${label}_${this.links.size}`));
    return name;
  }

  add(line: string): void {
    if ((this.room -= line.length) < 0) throw new RangeError('too large to translate');
    this.lines.push(line);
  }

  /** Gives what `wrap(body)`, an expression, evaluates to. */
  build(wrap: (body: string) => string): unknown {
    const source = `'use strict'; return (${wrap(this.lines.join('\n'))});`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    const make = new Function(...this.links.values(), source) as (...linked: unknown[]) => unknown;
    return make(...this.links.keys());
  }
}

export function literal(value: Constant | undefined): string {
  if (typeof value === 'number') return Object.is(value, -0) ? '(-0)' : `(${value})`;
  return value === undefined ? 'undefined' : JSON.stringify(value);
}

/** False under `node --disallow-code-generation-from-strings`, or a content security policy. */
export function canGenerateCode(): boolean {
  try {
    return new Generator().build(() => 'true') === true;
  } catch {
    return false;
  }
}
