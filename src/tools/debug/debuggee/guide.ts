// Answers the adapter's questions about one VM.

import { originOf } from '../../../compiler/bytecode';
import { lineAt, lineStarts } from '../../../lexer/source';
import { toText } from '../../../vm/operators';
import { Instance } from '../../../vm/values/class';
import { NativeMethod } from '../../../vm/values/function';
import { NativeObject } from '../../../vm/values/native-object';
import { typeName, type Value } from '../../../vm/values/value';
import { assignable } from '../../../vm/variables';
import type { Vm } from '../../../vm/vm';
import { clip, fieldsOf, quoted, spell } from '../../common/spelling';
import { Refusal, type Call, type CallKey, type Page, type Questions, type Shown } from '../messages';
import { contentsOf, entryNamed, localsOf, variablesOf, type Contents, type Entry } from './contents';
import type { Evaluator } from './evaluator';
import { residencesIn } from './locals';
import { nameOf, type Activation, type Stacks } from './stacks';

/** For an editor that does not ask by the page. */
const MAX_ENTRIES = 10_000;
const LONGEST_STRING = { listed: 1000, evaluated: 100_000 };

/** What has been given a number. Its contents are read afresh each time, since evaluation changes them. */
interface Unfoldable {
  readonly read: () => Contents;
  /** Where a new value for an entry is worked out. */
  readonly call: Activation;
  /** The code that gives it. A scope's is empty. */
  readonly code: string | undefined;
}

function describe(call: Activation, depth: number): Call {
  const { source } = call.routine.chunk;
  const { start } = originOf(call.routine.chunk, call.position);
  const line = lineAt(source, start);
  return { depth, name: nameOf(call), file: source.file, line, column: start - lineStarts(source)[line - 1] + 1 };
}

/** Its class is the library's and it holds none of the program's objects, so its own text runs no Blade code. */
function isOpaque(value: Value): value is Instance {
  if (
    !(value instanceof Instance) ||
    !(value.class.spec && value.class.methods.get('@to_string') instanceof NativeMethod)
  )
    return false;
  return fieldsOf(value)
    .values()
    .every((field) => field instanceof NativeObject);
}

export class Guide implements Questions {
  private readonly unfoldables = new Map<number, Unfoldable>();
  private lastReference = 0;

  constructor(
    private readonly vm: Vm,
    private readonly stacks: Stacks,
    private readonly evaluator: Evaluator,
    readonly survey: () => void,
  ) {}

  /** The program goes on. */
  forget(): void {
    this.unfoldables.clear();
  }

  calls(identity: number, { start = 0, count = Infinity }: Page): ReturnType<Questions['calls']> {
    const all = this.stacks.callsOf(identity).reverse();
    const calls = all.slice(start, start + count).map((call, index) => describe(call, all.length - start - index));
    return { calls, total: all.length };
  }

  scopes(key: CallKey): ReturnType<Questions['scopes']> {
    const call = this.find(key);
    const locals = residencesIn(call);
    const scopes = {
      Local: () => localsOf(call, false),
      Captured: () => localsOf(call, true),
      Module: () => variablesOf(call.routine.namespace, (name) => (locals.has(name) ? undefined : name)),
    };
    const isInFunction = call.routine.chunk.kind !== 'script';
    return Object.entries(scopes)
      .filter(([name, read]) => name === 'Module' || (name === 'Local' && isInFunction) || read().length > 0)
      .map(([name, read]) => ({ name, variablesReference: this.number({ read, call, code: '' }) }));
  }

  variables(reference: number, { filter, start = 0, count = Infinity }: Page): ReturnType<Questions['variables']> {
    const owner = this.unfoldable(reference);
    const contents = owner.read();
    if (filter !== undefined && contents.isIndexed !== (filter === 'indexed')) return [];
    const end = Math.min(start + count, contents.length);
    const entries = contents.slice(start, Math.min(end, start + MAX_ENTRIES));
    const shown = entries.map((entry) => ({ name: entry.name, ...this.showEntry(owner, entry) }));
    const rest = end - start - MAX_ENTRIES;
    return rest > 0 ? [...shown, { name: '...', value: `${rest} more`, variablesReference: 0 }] : shown;
  }

  assign(reference: number, name: string, code: string): Shown {
    const owner = this.unfoldable(reference);
    const entry = entryNamed(owner.read(), name);
    const assign = entry?.assign;
    if (entry === undefined || assign === undefined) throw new Refusal(`${name} cannot be assigned here`);
    this.evaluator.evaluate(owner.call, code, (value) => assign(assignable(this.vm, value)));
    return this.showEntry(owner, entryNamed(owner.read(), name) ?? entry);
  }

  evaluate(key: CallKey, code: string): Shown {
    const call = this.find(key);
    const path = /^[\w.[\]']+$/.test(code) ? code : `(${code})`;
    const result = this.evaluator.evaluate(call, code, (value) => value);
    return this.show(result, call, path, LONGEST_STRING.evaluated);
  }

  private find({ identity, depth }: CallKey): Activation {
    const call = this.stacks.callsOf(identity).at(Math.max(depth - 1, 0));
    if (call === undefined) throw new Refusal('that call is not running');
    // No variable resides before the first position.
    return depth === 0 ? { ...call, position: -1 } : call;
  }

  private unfoldable(reference: number): Unfoldable {
    const found = this.unfoldables.get(reference);
    if (found === undefined) throw new Refusal('the program has moved on since that value was shown');
    return found;
  }

  private number(unfoldable: Unfoldable): number {
    this.unfoldables.set(++this.lastReference, unfoldable);
    return this.lastReference;
  }

  private showEntry({ call, code }: Unfoldable, { value, access }: Entry): Shown {
    const evaluateName = code === undefined || access === undefined ? undefined : code + access;
    return { ...this.show(value, call, evaluateName, LONGEST_STRING.listed), evaluateName };
  }

  private textOf(value: Value, longest: number): string {
    if (typeof value === 'string') return quoted(clip(value, longest));
    return isOpaque(value)
      ? this.evaluator.apart(() => clip(toText(this.vm, value), longest))
      : spell(undefined, value);
  }

  private show(value: Value, call: Activation, code: string | undefined, longest: number): Shown {
    const read = (): Contents => contentsOf(this.vm, value);
    const { length, isIndexed } = read();
    return {
      value: this.textOf(value, longest),
      type: typeName(value),
      variablesReference: length > 0 ? this.number({ read, call, code }) : 0,
      indexedVariables: isIndexed ? length : undefined,
    };
  }
}
