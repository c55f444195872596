// How the readers of CSV, YAML and .env files say what is wrong, and where.

import { exceptionOf } from '../../vm/declare/raising';
import { any, number } from '../../vm/declare/params';
import type { ClassSpec, Documented, ModuleSpec } from '../../vm/declare/specs';
import { Exception, Raised } from '../../vm/exceptions';
import { edit } from '../../vm/values/class';
import { countMatches } from '../../vm/values/long-text';
import { admit, admitForeign, charCount } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';

const UNKNOWN = -1;
const CONTEXT_LENGTH = 200;

/** Thrown by code that has no VM at hand. Lines and columns count from 1. */
export class Flaw {
  constructor(
    readonly reason: string,
    readonly line = UNKNOWN,
    readonly column = UNKNOWN,
    readonly context: string | null = null,
  ) {}

  /** The text's lines end in `\n`. */
  static at(text: string, offset: number, reason: string): Flaw {
    const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
    const [context] = text.slice(start, start + CONTEXT_LENGTH).split('\n', 1);
    const column = charCount(admit(text.slice(start, offset))) + 1;
    return new Flaw(reason, 1 + lineEndsIn(text.slice(0, start)), column, admitForeign(context));
  }

  messageIn(path: string | undefined): string {
    if (this.line === UNKNOWN) return this.reason;
    const column = this.column === UNKNOWN ? '' : `, column ${this.column}`;
    return admitForeign(`${path === undefined ? '' : `${path}, `}line ${this.line}${column}: ${this.reason}`);
  }
}

export function lineEndsIn(text: string): number {
  return text.includes('\n') || text.includes('\r') ? countMatches(text, /\r\n?|\n/g) : 0;
}

export function defineFlawClass(module: ModuleSpec, name: string, documented: Documented): ClassSpec {
  const fields = { line: UNKNOWN, column: UNKNOWN, context: null };
  const type = module.defineClass(name, { ...documented, parent: Exception, fields });
  type.defineConstructor({
    doc: 'Each argument goes in the field of its name. A `line` or `column` counts from 1, and is -1 if it is not known.',
    params: [
      any('message'),
      number('line').default(UNKNOWN),
      number('column').default(UNKNOWN),
      any('context').default(null),
    ],
    run: (self, message, line, column, context) => {
      Object.assign(edit(self), { $message: message ?? null, $line: line, $column: column, $context: context ?? null });
    },
  });
  return type;
}

/** Raises any Flaw of the work as an exception of that class. */
export function raisingFlaws<T>(vm: Vm, type: ClassSpec, work: () => T, path?: string): T {
  try {
    return work();
  } catch (flaw) {
    if (!(flaw instanceof Flaw)) throw flaw;
    const raised = exceptionOf(vm, type, flaw.messageIn(path));
    if (raised instanceof Raised)
      Object.assign(edit(raised.exception), { $line: flaw.line, $column: flaw.column, $context: flaw.context });
    throw raised;
  }
}
