// The calls that native code makes, in a run that may wait. Each goes through here, so that a Wait learns of it.

import { apply, applyMethod } from '../calls';
import { Fault } from '../errors';
import type { Method } from '../values/function';
import type { Value } from '../values/value';
import type { Vm } from '../vm';
import { resumable, Wait, type Rest } from './wait';

/** The calls that one native function has made, and what each gave. */
class Tape {
  private readonly calls: { readonly subject: Value; result: Value }[] = [];
  private played = 0;
  /** Finishes the last call. */
  private unfinished: Rest | undefined = undefined;

  rewind(unfinished: Rest): this {
    this.played = 0;
    this.unfinished = unfinished;
    return this;
  }

  /** `make` makes a call, or finishes one. */
  play(subject: Value, make: (unfinished: Rest | undefined) => Value): Value {
    const call = (this.calls[this.played++] ??= { subject, result: undefined });
    if (call.subject !== subject) throw changedMeanwhile();
    if (this.played < this.calls.length) return call.result;
    const { unfinished } = this;
    this.unfinished = undefined;
    return (call.result = make(unfinished));
  }

  checkEnded(): void {
    if (this.unfinished !== undefined) throw changedMeanwhile();
  }
}

function changedMeanwhile(): Fault {
  return new Fault('Exception', 'the data changed while this built-in was waiting for a promise');
}

export class Callbacks {
  /** That of the native function now running, if it keeps one. */
  private tape: Tape | undefined = undefined;
  private answer: Rest | undefined = undefined;

  constructor(private readonly vm: Vm) {}

  apply(callee: Value, args: readonly Value[]): Value {
    return this.make(callee, () => apply(this.vm, callee, args));
  }

  applyMethod(method: Method, self: Value, args: readonly Value[]): Value {
    return this.make(self, () => applyMethod(this.vm, method, self, args));
  }

  make(subject: Value, call: Rest): Value {
    const { tape, answer } = this;
    this.answer = undefined;
    if (answer !== undefined) return answer();
    return tape
      ? tape.play(subject, (unfinished) => (unfinished ? unfinished() : this.resume(call)))
      : this.resume(call);
  }

  /** Makes a call, or what is left of one. */
  resume(call: Rest): Value {
    const { tape } = this;
    this.tape = undefined;
    try {
      return call();
    } catch (error) {
      if (error instanceof Wait) error.leaveCallback();
      throw error;
    } finally {
      this.tape = tape;
    }
  }

  /** The next call is one that was made before, and this finishes it. */
  answerNext(rest: Rest): void {
    this.answer = rest;
  }

  replay<A>(work: (vm: Vm, argument: A) => Value, argument: A, tape = new Tape()): Value {
    const { vm } = this;
    const outer = this.tape;
    this.tape = tape;
    try {
      const result = work(vm, argument);
      tape.checkEnded();
      return result;
    } catch (error) {
      throw resumable(error, (call) => vm.callbacks?.replay(work, argument, tape.rewind(call)));
    } finally {
      this.tape = outer;
    }
  }
}

/**
 * For the whole of a native function that has no effect before its last call. After a wait it starts again,
 * and the calls that it had made give what they gave before.
 */
export function replayable<A>(vm: Vm, work: (vm: Vm, argument: A) => Value, argument: A): Value {
  return vm.callbacks === undefined ? work(vm, argument) : vm.callbacks.replay(work, argument);
}
