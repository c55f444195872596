// The class `expect`, and the one way in which its matchers are declared and fail.

import { excerpt } from '../../lexer/source';
import { any, type Param } from '../../vm/declare/params';
import { diagnoseAnything, type Diagnostic } from '../../vm/diagnostic';
import { edit, type Instance } from '../../vm/values/class';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { testGlobals } from './module';
import { Session } from './session';
import { spell } from '../common/spelling';

/** Of a value in the first line of a failure. */
const BRIEF_WIDTH = 60;

export interface Verdict {
  readonly holds: boolean;
  /** More lines for the report. Asked for only after a failure. */
  readonly explain?: () => readonly string[];
}

interface Matcher {
  /** Goes on from "Expects". */
  readonly doc: string;
  readonly params?: readonly Param[];
  /** Goes between the value and the arguments in a failure. By default it is the matcher's name. */
  readonly phrase?: string;
  /** An omitted argument is nil. */
  readonly judge: (vm: Vm, value: Value, ...args: Value[]) => boolean | Verdict;
}

const expectation = testGlobals.defineClass('expect', {
  doc:
    'Holds a value for its matchers to check. Each gives the expectation back, so they chain. ' +
    'One that is not met fails the test, which still goes on to its end.',
  fields: { value: null, _is_not: false },
});

expectation.defineConstructor({
  doc: 'Starts an expectation about the value, as in `expect(1 + 1).to_be_number().to_be(2)`.',
  params: [any('value')],
  run: (self, value) => {
    edit(self).$value = value ?? null;
  },
});

expectation.define('not', {
  doc: 'Makes all the later matchers of the chain expect the opposite.',
  gives: 'qi.expect',
  run: (self) => {
    edit(self).$_is_not = true;
    return self;
  },
});

function unmet(vm: Vm, message: string): Diagnostic {
  const place = vm.stack.locate()();
  const located = place && { file: place.source.file, excerpt: excerpt(place) };
  return { type: 'Expectation', heading: 'Failed', message, stacktrace: vm.stack.trace(), ...located };
}

function check(vm: Vm, self: Instance, phrase: string, judge: Matcher['judge'], args: readonly Value[]): void {
  const [value, isNegated] = [self.$value, self.$_is_not === true];
  const judged = judge(vm, value, ...args.map((arg) => arg ?? null));
  const { holds, explain } = typeof judged === 'boolean' ? { holds: judged } : judged;
  if (holds !== isNegated) return;
  const brief = (shown: Value): string => spell(vm, shown, BRIEF_WIDTH);
  const given = args.filter((arg) => arg !== undefined).map(brief);
  const claim = `expected ${brief(value)} ${isNegated ? 'not ' : ''}${phrase} ${given.join(' = ')}`;
  vm.service(Session).fail(unmet(vm, claim.trimEnd()), explain?.());
}

export function defineMatcher(
  name: string,
  { doc, params = [], phrase = name.replaceAll('_', ' '), judge }: Matcher,
): void {
  expectation.define(name, {
    doc: `Expects ${doc}`,
    params,
    gives: 'qi.expect',
    run: (self, ...rest) => {
      const [args, vm] = [rest.slice(0, -1) as Value[], rest.at(-1) as Vm];
      const { depth } = vm.stack;
      try {
        check(vm, self, phrase, judge, args);
      } catch (error) {
        // A value that the matcher cannot judge fails it, with or without `not`.
        vm.service(Session).fail(diagnoseAnything(vm, error), [`in ${name}`]);
      }
      vm.stack.depth = depth;
      return self;
    },
  });
}
