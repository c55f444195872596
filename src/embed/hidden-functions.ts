// `store.get(key)` calls a dictionary's built-in method, even if the host has put a function of its own under 'get'.
// That is the language's rule, and scripts may rely on it. So the first such call of each name draws a warning.

import { lineAt } from '../lexer/source';
import { Dict } from '../vm/values/dict';
import type { Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';

export class HiddenFunctions {
  private readonly functions = new WeakSet<object>();
  private readonly observed = new Set<string>();

  constructor(private readonly vm: Vm) {}

  /** Hears of each host function that arrives in a dictionary. */
  note(name: string, hostFunction: object): void {
    if (!this.vm.library.methodsOf('dict').has(name)) return;
    this.functions.add(hostFunction);
    if (this.observed.has(name)) return;
    this.observed.add(name);
    let hasWarned = false;
    this.vm.builtins.observe('dict', name, (self) => {
      if (hasWarned || !this.hides(self, name)) return;
      hasWarned = true;
      this.warn(name);
    });
  }

  private hides(self: Value, name: string): boolean {
    const entry = self instanceof Dict ? self.get(name) : undefined;
    return typeof entry === 'object' && entry !== null && this.functions.has(entry);
  }

  private warn(name: string): void {
    const { stack, host } = this.vm;
    const place = stack.locate()();
    const where = place ? `${place.source.file}:${lineAt(place.source, place.span.start)}: ` : '';
    host.stderr.write(
      `Warning: ${where}the dictionary's built-in ${name}() hides the host function of that name; ` +
        `write ['${name}'](...) to call that, or have the host pass the object through expose()\n`,
    );
    host.stderr.flush();
  }
}
