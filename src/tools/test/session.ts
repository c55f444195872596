// Runs groups, tests and hooks as a file reaches them, and tells the runner how they went.

import { lineAt } from '../../lexer/source';
import { diagnoseAnything, type Diagnostic } from '../../vm/diagnostic';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { Channel } from './channel';
import { failureOf } from './failures';
import { fullName, type Identity } from './protocol';

export type Hook = 'before_all' | 'after_all' | 'before_each' | 'after_each';

interface Registration {
  readonly hook: Hook;
  readonly action: Value;
  /** A `before_all` that has never run, or an `after_all` that has not run since the last test. */
  isOwed: boolean;
}

export class Session {
  private readonly groups: string[] = [];
  /** Those in force, in the order of their declaration, which is the order in which they run. */
  private readonly hooks: Registration[] = [];
  /** How many Blade functions were running when the present test, group or hook was called. */
  private outerDepth = 0;
  private readonly channel: Channel;

  constructor(private readonly vm: Vm) {
    this.channel = vm.service(Channel);
  }

  addHook(hook: Hook, action: Value): void {
    this.hooks.push({ hook, action, isOwed: true });
  }

  describe(name: string, body: Value): void {
    const outerHooks = this.hooks.length;
    this.groups.push(name);
    if (this.setUp(this.hooksOf('before_all'))) this.attempt(body);
    this.tearDown(this.hooksOf('after_all'));
    this.groups.pop();
    this.hooks.length = outerHooks;
  }

  it(name: string, body: Value): void {
    const names = [...this.groups, name];
    if (!this.isWanted(names)) return this.channel.send({ kind: 'passedOver' });
    this.channel.send({ kind: body === undefined ? 'skipped' : 'began', test: this.identify(names) });
    if (body === undefined) return;
    if (this.setUp([...this.owed('before_all'), ...this.hooksOf('before_each')])) this.attempt(body);
    this.tearDown(this.hooksOf('after_each'));
    for (const registration of this.hooksOf('after_all')) registration.isOwed = true;
    this.channel.send({ kind: 'ended' });
  }

  /** At the end of the file. */
  finish(): void {
    this.tearDown(this.owed('after_all'));
  }

  /** The runner knows which test is running, which a thread does not. */
  fail(diagnostic: Diagnostic, details: readonly string[] = []): void {
    const failure = failureOf(diagnostic, details, this.outerDepth, (file) => this.channel.shown(file));
    this.channel.send({ kind: 'failed', groups: this.groups, failure });
  }

  private isWanted(names: readonly string[]): boolean {
    return [fullName(names), names.join(' ')].some((name) => name.includes(this.channel.settings.filter));
  }

  private identify(names: readonly string[]): Identity {
    const place = this.vm.stack.locate()();
    if (place === undefined) return { names };
    const line = lineAt(place.source, place.span.start);
    return { names, line, place: `${this.channel.shown(place.source.file)}:${line}` };
  }

  private hooksOf(wanted: Hook): Registration[] {
    return this.hooks.filter(({ hook }) => hook === wanted);
  }

  private owed(hook: Hook): Registration[] {
    return this.hooksOf(hook).filter(({ isOwed }) => isOwed);
  }

  /** Stops at the first that raises, and gives false. */
  private setUp(hooks: readonly Registration[]): boolean {
    return hooks.every((registration) => this.runHook(registration));
  }

  private tearDown(hooks: readonly Registration[]): void {
    for (const registration of hooks) this.runHook(registration);
  }

  private runHook(registration: Registration): boolean {
    registration.isOwed = false;
    return this.attempt(registration.action, [`in ${registration.hook}`]);
  }

  /** False if it raised. */
  private attempt(action: Value, details?: readonly string[]): boolean {
    const { vm, outerDepth } = this;
    const { depth } = vm.stack;
    this.outerDepth = depth;
    try {
      vm.call(action);
      return true;
    } catch (error) {
      this.fail(diagnoseAnything(vm, error), details);
      return false;
    } finally {
      this.outerDepth = outerDepth;
      vm.stack.depth = depth;
    }
  }
}
