// The debugger's part in one VM. It stops the VM where the orders say, and serves the adapter until it may go on.

import { diagnoseAnything } from '../../../vm/diagnostic';
import { Halt } from '../../../vm/errors';
import type { Frame } from '../../../vm/frames';
import type { Inspector } from '../../../vm/inspector';
import type { Routine, Slot } from '../../../vm/routine';
import type { Continuation } from '../../../vm/suspension';
import type { Vm } from '../../../vm/vm';
import { clip } from '../../common/spelling';
import {
  Refusal,
  type Breakpoint,
  type Cause,
  type FromVm,
  type Orders,
  type Question,
  type Step,
  type ToVm,
} from '../messages';
import { Evaluator } from './evaluator';
import { Guide } from './guide';
import type { Mailbox } from './mailbox';
import { Stacks } from './stacks';
import { Triggers } from './triggers';

/** While the program runs, the adapter hears this often of threads that have come and gone. */
const SURVEY_MS = 100;
const LONGEST_MESSAGE = 100_000;

export class Agent implements Inspector {
  private orders: Orders = { isHalted: false, breakpoints: [], errors: [] };
  /** It waits for a `release`, which also follows its first orders. */
  private isHeld = true;
  private lastError: unknown = undefined;
  private lastSurvey = { time: 0, text: '' };
  private readonly stacks: Stacks;
  private readonly evaluator: Evaluator;
  private readonly triggers: Triggers;
  private readonly guide: Guide;

  constructor(
    private readonly vm: Vm,
    private readonly mailbox: Mailbox,
  ) {
    this.stacks = new Stacks(vm);
    this.evaluator = new Evaluator(vm);
    this.guide = new Guide(vm, this.stacks, this.evaluator, () => this.survey());
    this.triggers = new Triggers(vm, this.evaluator, {
      countHit: ({ id }) => mailbox.countHit(id),
      log: (breakpoint, text, isError) =>
        this.hold({ kind: 'log', text: clip(text, LONGEST_MESSAGE), isError, breakpoint }),
    });
    while (this.isHeld) this.hear(mailbox.take(true));
    this.survey();
  }

  reach(routine: Routine, slots: Slot[], start: number): void {
    if (this.evaluator.isRunning) return;
    this.stacks.note(slots);
    const endsStep = this.vm.stack.depth <= (this.step?.deepest ?? 0);
    const breakpoints = this.triggers.at(routine.chunk, start);
    const ids = breakpoints && this.fire(breakpoints, routine, slots);
    if (ids?.length) this.stop({ reason: 'breakpoint', ids });
    else if (endsStep) this.stop({ reason: 'step' });
    else if (this.mailbox.mayHaveMail) this.attend();
  }

  land(): void {
    if (this.vm.stack.depth < (this.step?.depth ?? 0) && !this.evaluator.isRunning) this.stop({ reason: 'step' });
  }

  resume(innermost: Frame): void {
    this.stacks.noteResumed(innermost);
  }

  fail(error: unknown, isUncaught: boolean): void {
    if (error instanceof Halt || this.evaluator.isRunning) return;
    const { errors } = this.orders;
    const isWanted =
      (isUncaught && errors.includes('uncaught')) || (error !== this.lastError && errors.includes('raised'));
    this.lastError = error;
    if (!isWanted) return;
    const { type, message, stacktrace, hint } = diagnoseAnything(this.vm, error);
    const failure = { type, message: clip(message, LONGEST_MESSAGE), stacktrace, hint, isUncaught };
    this.stop({ reason: 'exception', failure });
  }

  beginThread(saved?: Continuation): void {
    this.stacks.job = { saved };
    this.survey();
    // An idle worker has read no mail.
    this.attend();
  }

  endThread(): void {
    this.stacks.job = undefined;
    this.survey();
  }

  /** Now and then while code runs, and between the slices of a wait. */
  poll(): void {
    if (this.evaluator.isRunning) return this.evaluator.poll();
    if (Date.now() - this.lastSurvey.time >= SURVEY_MS) this.survey();
    if (this.mailbox.mayHaveMail) this.attend();
  }

  /** The one that the running thread is taking. */
  private get step(): Step | undefined {
    const { step } = this.orders;
    return step !== undefined && step.identity === this.stacks.identity && step.pid === process.pid ? step : undefined;
  }

  /** Gives the ids of those that stop the program. */
  private fire(breakpoints: readonly Breakpoint[], routine: Routine, slots: Slot[]): number[] {
    const { positions, depth } = this.vm.stack;
    const call = { routine, slots, position: positions[depth] };
    return breakpoints.filter((breakpoint) => this.triggers.fire(breakpoint, call)).map(({ id }) => id);
  }

  private stop(cause: Cause): void {
    this.survey();
    this.hold({ kind: 'stop', identity: this.stacks.identity, cause });
  }

  private hold(message: FromVm): void {
    this.flush();
    this.mailbox.send(message);
    this.isHeld = true;
    this.attend();
  }

  /** Reads all the mail, and returns once the VM may run. */
  private attend(): void {
    for (let message; (message = this.mailbox.take(this.isHeld || this.orders.isHalted));) this.hear(message);
  }

  private hear(message: ToVm | undefined): void {
    if (message?.kind === 'question') this.answer(message);
    if (message?.kind === 'release') this.isHeld = false;
    if (message?.kind !== 'orders') return;
    this.orders = message.orders;
    this.triggers.replace(this.orders.breakpoints);
    if (!this.orders.isHalted) this.guide.forget();
  }

  private answer({ id, name, args, expires }: Question): void {
    if (Date.now() > expires) return this.mailbox.send({ kind: 'answer', id, refusal: 'too late' });
    let outcome: { value: unknown } | { refusal: string };
    try {
      outcome = { value: Reflect.apply(this.guide[name].bind(this.guide), undefined, args) };
    } catch (error) {
      outcome = { refusal: error instanceof Refusal ? error.message : diagnoseAnything(this.vm, error).message };
    }
    this.flush();
    this.mailbox.send({ kind: 'answer', id, ...outcome });
  }

  private flush(): void {
    this.vm.host.stdout.flush();
  }

  private survey(): void {
    const { threads } = this.stacks;
    const text = JSON.stringify(threads);
    if (text !== this.lastSurvey.text) this.mailbox.send({ kind: 'threads', threads });
    this.lastSurvey = { time: Date.now(), text };
  }
}
