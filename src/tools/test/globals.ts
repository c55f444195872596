// The names that test files see. Importing this only declares them.

import { any, callable } from '../../vm/declare/params';
import { toText } from '../../vm/operators';
import './matchers';
import { testGlobals } from './module';
import { Session, type Hook } from './session';

export { testGlobals };

testGlobals.define('describe', {
  doc: 'Calls `body` at once, and groups the tests in it under the name. Groups may nest, and a hook ends with its group.',
  params: [any('name'), callable('body')],
  run: (name, body, vm) => vm.service(Session).describe(toText(vm, name), body),
});

testGlobals.define('it', {
  doc: 'Runs a test at once. It fails if an expectation does, or if it raises. Without a `body` it counts as skipped.',
  params: [any('name'), callable('body').optional()],
  run: (name, body, vm) => vm.service(Session).it(toText(vm, name), body),
});

const HOOKS: readonly (readonly [Hook, doc: string])[] = [
  ['before_all', 'at the start of each later `describe`, nested ones too, and before a test if it has not run yet'],
  ['after_all', 'at the end of each `describe` from here on, and at the end of the file if a test has run since'],
  ['before_each', 'before each later test. If it raises, the test fails without being run'],
  ['after_each', 'after each later test, even one that has failed'],
];

for (const [hook, when] of HOOKS) {
  testGlobals.define(hook, {
    doc: `Has \`action\` called ${when}.`,
    params: [callable('action')],
    run: (action, vm) => vm.service(Session).addHook(hook, action),
  });
}
