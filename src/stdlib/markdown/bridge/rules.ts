// The rules of a Blade `Ruler` as markdown-it calls them. A built-in one is markdown-it's own function, with nothing
// in between; any other is called with the face of the state.

import { toCallable } from '../../../vm/calls';
import type { FunctionSpec } from '../../../vm/declare/specs';
import { Fault } from '../../../vm/errors';
import { NativeFunction } from '../../../vm/values/function';
import type { List } from '../../../vm/values/list';
import { isTruthy, type Value } from '../../../vm/values/value';
import { asInstance } from '../checks';
import { Ruler } from '../module';
import { ruleList, rulesIn, type RuleEntry } from '../ruler';
import type { Block } from './block-state';
import { Chains, type BuiltIn, type Link, type Rule, type Run } from './chains';
import type { Core } from './core-state';
import type { Inline } from './inline-state';
import { handOver, takeBack, type State } from './state';

export class RuleKind<Args extends unknown[]> {
  readonly builtIn = new Map<FunctionSpec, BuiltIn<Args>>();
  /** A ruler gets a new list with each change, so what is kept here never goes stale. */
  private readonly compiled = new WeakMap<List, Chains<Args>>();

  constructor(
    private readonly adapt: (rule: Value, name: string) => Rule<Args>,
    private readonly join: (run: Run<Args>) => Rule<Args>,
  ) {}

  compile(ruler: Value): Chains<Args> {
    const list = ruleList(asInstance(Ruler, ruler, 'the ruler of a parser'));
    return this.compiled.get(list) ?? this.compileAnew(list);
  }

  private compileAnew(list: List): Chains<Args> {
    const links = rulesIn(list).flatMap((entry) => (entry.enabled ? this.linkOf(entry) : []));
    const chains = new Chains(links, this.join);
    this.compiled.set(list, chains);
    return chains;
  }

  private linkOf({ name, fn, alt }: RuleEntry): Link<Args> {
    const callee = toCallable(fn);
    const builtIn = callee instanceof NativeFunction ? this.builtIn.get(callee.spec) : undefined;
    const rule = builtIn?.rule ?? this.adapt(callee, name);
    return { rule, openers: builtIn?.openers, isBuiltIn: builtIn !== undefined, alt };
  }
}

function callWith(state: State, rule: Value, ...args: Value[]): boolean {
  const face = handOver(state);
  const result = state.owner.vm.call(rule, face, ...args);
  takeBack(state, face);
  return isTruthy(result);
}

function stuck(name: string, field: string): Fault {
  return new Fault('Exception', `the rule '${name}' returned true without moving ${field} on`);
}

export const coreRules = new RuleKind<[Core]>(
  (rule) => (state) => callWith(state, rule),
  (run) => (state) => run.all.forEach((rule) => rule(state)),
);

export const pairRules = new RuleKind<[Inline]>(
  (rule) => (state) => callWith(state, rule),
  (run) => (state) => state.whilePairing(() => run.among(state.markers).forEach((rule) => rule(state))),
);

export const blockRules = new RuleKind<[Block, number, number, boolean]>(
  (rule, name) => (state, start, end, silent) => {
    const matches = callWith(state, rule, start, end, silent);
    if (matches && !silent && state.line <= start) throw stuck(name, 'state.line');
    return matches;
  },
  (run) => (state, start, end, silent) => {
    const rules = run.at(state.src.charCodeAt(state.bMarks[start] + state.tShift[start]));
    for (let index = 0; index < rules.length; index++) if (rules[index](state, start, end, silent)) return true;
    return false;
  },
);

export const inlineRules = new RuleKind<[Inline, boolean]>(
  (rule, name) => (state, silent) => {
    if (state.isInsideChar) return false;
    const { pos, posMax } = state;
    const matches = callWith(state, rule, silent);
    if (matches && state.pos <= pos) throw stuck(name, 'state.pos');
    // The loops that called the rule would wait for ever for an end that is gone.
    if (state.src.length < posMax || (!matches && !silent && state.pos >= state.src.length)) {
      throw new Fault('RangeError', `the rule '${name}' has left the parser past the end of state.src`);
    }
    return matches;
  },
  (run) => (state, silent) => {
    const rules = run.at(state.src.charCodeAt(state.pos));
    for (let index = 0; index < rules.length; index++) if (rules[index](state, silent)) return true;
    return false;
  },
);
