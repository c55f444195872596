// Threads that take turns in the main thread's own VM.
//
// A worker takes as long to start as a short program takes to run, and each of its locks and messages costs an exchange
// of writes. That pays only for threads that compute side by side, or that wait for the system. So a program's threads
// begin as fibers, on its one heap, and run whenever the main script waits or has had its turn. At the first sign that
// they need more, all of them move to workers, for good.

import type { Words } from '../sharing/words';
import { isHeapFull } from '../system/v8/heap';
import { CPU_COUNT } from '../system/process/processors';
import { pause } from '../system/pause';
import { POLL_SLICE_MS } from '../system/waiting';
import { Halt } from '../vm/errors';
import { resume } from '../vm/interpreter';
import type { Routine } from '../vm/routine';
import { Suspension, type Continuation } from '../vm/suspension';
import type { Vm } from '../vm/vm';
import { Field, MAIN_IDENTITY, MAX_WORKERS, State } from './family';
import { Promotion } from './promotion';
import { reportDeath, reportError } from './reporting';
import { withdraw, type Standing } from './standing';

/** `BLADE_THREADS=workers` does without fibers. */
const ARE_WANTED = process.env.BLADE_THREADS !== 'workers';
const TURN_MS = 2;
/** A turn is given up for a waiter's sake this often. Doing so at every lock would cost more than the work. */
const GIVING_WAY_MS = 0.2;
/** Fibers run on top of the main script's calls, and need room on the native stack. */
const MAX_MAIN_DEPTH = 200;

/** For a fiber that has ended or moved, so that its registers keep nothing alive. */
export const FINISHED: Continuation = { frames: [], hasReturned: false };

/** A wait for a word to change. */
interface Wait {
  readonly words: Words;
  readonly word: number;
  readonly value: number;
}

const isOver = ({ words, word, value }: Wait): boolean => !words.holds(word, value);

export interface Fiber {
  readonly record: Words;
  readonly identity: number;
  continuation: Continuation;
  wait: Wait | undefined;
  standing: Standing | undefined;
  /** By `performance.now()`. 0 unless it sleeps. */
  wakesAt: number;
  /** It spent the whole of its last turn without a synchronisation. */
  isComputing: boolean;
}

/** What the fibers need of the member that has them. */
export interface Nursery {
  readonly vm: Vm;
  identity: number;
  standing: Standing | undefined;
  /** The fibers are to be no more. */
  moveToWorkers(fibers: readonly Fiber[], areComputing: boolean): void;
}

export class Fibers {
  /** Counts the locks, messages and sleeps. */
  operations = 0;
  /** Those that have longest been getting nowhere come first. */
  live: Fiber[] = [];
  /** The main script's calls, by depth, during a round. */
  mainCalls: { readonly positions: Int32Array; readonly routines: readonly (Routine | undefined)[] } | undefined;
  private current: Fiber | undefined = undefined;
  private newest: Fiber | undefined = undefined;
  private mainWait: Wait | undefined = undefined;
  /** In every other round, the main script goes on as soon as its wait is over. */
  private isMainFirst = false;
  private gaveWayAt = 0;
  private flushedAt = 0;
  private turnEnds = 0;
  /** The running code has freed something that another was waiting for. */
  private owesTurn = false;
  private needWorkers = false;
  private readonly promotion: Promotion;

  constructor(private readonly nursery: Nursery) {
    this.promotion = new Promotion(nursery.vm);
  }

  static suit({ tiers }: Vm): boolean {
    return ARE_WANTED && tiers.savesFrames;
  }

  get areLive(): boolean {
    return this.live.length > 0;
  }

  get isFull(): boolean {
    return this.live.length >= MAX_WORKERS;
  }

  has(identity: number): boolean {
    return this.live.some((fiber) => fiber.identity === identity);
  }

  add(record: Words, continuation: Continuation): void {
    const identity = record.load(Field.Identity);
    this.newest = {
      record,
      identity,
      continuation,
      wait: undefined,
      standing: undefined,
      wakesAt: 0,
      isComputing: false,
    };
    this.live.push(this.newest);
    this.turnEnds = Math.max(this.turnEnds, this.current === undefined ? performance.now() + TURN_MS : 0);
  }

  /**
   * As on C Blade, a short thread is over by the time that the next one starts. And if there is work for every processor,
   * the next waits to learn whether the fibers move: each that has begun would need a worker at once.
   */
  giveHeadStart(): void {
    if (this.current !== undefined) return;
    if (this.newest?.record.holds(Field.State, State.Starting)) this.runRound();
    while (this.promotion.isUndecided && this.live.filter(({ isComputing }) => isComputing).length >= CPU_COUNT)
      this.runRound();
  }

  /** For one that is not running. */
  cancel(record: Words): void {
    const fiber = this.live.find((known) => known.record === record);
    if (fiber !== undefined) this.end(fiber);
  }

  /** Ends the running code's turn if its time is up. */
  poll(): void {
    if (this.live.length > 0 && performance.now() >= this.turnEnds) this.giveWay();
  }

  isAwaited(words: Words): boolean {
    return this.mainWait?.words === words || this.live.some(({ wait }) => wait?.words === words);
  }

  oweTurn(): void {
    this.owesTurn = true;
  }

  /** The operation must have had no effect yet. */
  giveWayIfOwed(): void {
    if (!this.owesTurn || performance.now() < this.gaveWayAt + GIVING_WAY_MS) return;
    this.gaveWayAt = performance.now();
    this.giveWay();
  }

  private giveWay(): void {
    if (this.current !== undefined) throw new Suspension();
    this.runRound();
  }

  /** For code that has looked for another's work and not found it. */
  giveWaySoon(): void {
    this.turnEnds = this.nursery.vm.stack.fuel = 0;
  }

  /** Lets the others run. A fiber's operation starts again once the word has changed; the main script must ask again. */
  wait(words: Words, word: number, value: number, standing?: Standing): void {
    if (this.current !== undefined) {
      this.current.wait = { words, word, value };
      this.current.standing = standing;
      throw new Suspension();
    }
    this.mainWait = { words, word, value };
    this.idle(performance.now() + POLL_SLICE_MS);
    this.mainWait = undefined;
  }

  /** For the main script, it may return early. */
  sleepUntil(time: number): void {
    this.operations++;
    if (this.current !== undefined) {
      this.current.wakesAt = time || 0;
      throw new Suspension(true);
    }
    while (this.live.length > 0) {
      this.idle(time || 0);
      if (!(performance.now() < time)) return;
    }
  }

  /** In a fiber, the operation starts again in a worker, and so must have had no effect yet. */
  leave(areComputing = false): void {
    this.needWorkers = true;
    if (this.current !== undefined) throw new Suspension();
    const { live } = this;
    this.live = [];
    this.promotion.endTrial();
    this.nursery.moveToWorkers(live, areComputing);
  }

  /** Runs a round, or if none can run, pauses until one can or the time comes. */
  private idle(until: number): void {
    const { vm } = this.nursery;
    vm.host.poll?.();
    if (this.runRound()) return;
    vm.flush();
    const left = this.live.reduce((time, { wakesAt }) => Math.min(time, wakesAt || time), until) - performance.now();
    pause(vm.host.poll ? Math.min(left, POLL_SLICE_MS) : left);
  }

  /** Gives each fiber that can run a turn. False if none could. */
  private runRound(): boolean {
    const { stack } = this.nursery.vm;
    const { depth, positions, routines } = stack;
    const [mainPositions, mainRoutines] = [positions.slice(0, depth + 1), routines.slice(0, depth + 1)];
    this.mainCalls = { positions: mainPositions, routines: mainRoutines };
    let hasRun = false;
    this.isMainFirst = !this.isMainFirst;
    this.needWorkers ||= depth > MAX_MAIN_DEPTH;
    try {
      for (const fiber of this.live.slice()) {
        if (this.needWorkers || !this.canRun(fiber)) continue;
        this.runTurn(fiber);
        hasRun = true;
        if (this.isMainFirst && this.mainWait !== undefined && isOver(this.mainWait)) break;
      }
      if (!this.isMainFirst) this.runRivalsOfMain();
    } finally {
      this.mainCalls = undefined;
      stack.depth = depth;
      positions.set(mainPositions);
      mainRoutines.forEach((routine, at) => (routines[at] = routine));
      stack.showAgain();
    }
    this.turnEnds = performance.now() + TURN_MS;
    this.owesTurn = false;
    this.flushIfDue();
    if (!this.needWorkers && !this.promotion.isDue(this.live)) return hasRun;
    this.leave(!this.needWorkers);
    return true;
  }

  /** Those that were woken late in the round would otherwise always find that the main script had taken everything. */
  private runRivalsOfMain(): void {
    const awaited = this.mainWait;
    if (awaited === undefined || !isOver(awaited)) return;
    const rivals = this.live.filter(({ wait }) => wait?.words === awaited.words && wait.word === awaited.word);
    for (const fiber of rivals) if (!this.needWorkers && this.canRun(fiber)) this.runTurn(fiber);
  }

  /** What busy fibers print comes out as soon as a worker's would. */
  private flushIfDue(): void {
    if (this.turnEnds < this.flushedAt + TURN_MS) return;
    this.flushedAt = this.turnEnds;
    this.nursery.vm.flush();
  }

  private canRun({ record, wait, wakesAt }: Fiber): boolean {
    if (record.holds(Field.State, State.Ended)) return false;
    return wait === undefined ? wakesAt === 0 || performance.now() >= wakesAt : isOver(wait);
  }

  private runTurn(fiber: Fiber): void {
    const { nursery, operations } = this;
    const { vm } = nursery;
    const start = performance.now();
    nursery.standing = fiber.standing;
    fiber.standing = fiber.wait = undefined;
    fiber.wakesAt = 0;
    fiber.record.store(Field.State, State.Running);
    this.turnEnds = start + TURN_MS;
    this.owesTurn = false;
    [this.current, nursery.identity, vm.isSuspendable] = [fiber, fiber.identity, true];
    let failure: { readonly error: unknown } | undefined;
    try {
      resume(vm, fiber.continuation);
      this.end(fiber);
    } catch (error) {
      if (error instanceof Suspension) fiber.continuation = error;
      else failure = { error };
    }
    [this.current, nursery.identity, vm.isSuspendable] = [undefined, MAIN_IDENTITY, false];
    nursery.standing = undefined;
    if (failure !== undefined) this.fail(fiber, failure.error);
    const time = performance.now() - start;
    this.promotion.noteTurn(time, this.operations - operations);
    fiber.isComputing = time >= TURN_MS && this.operations === operations;
    const isLive = !fiber.record.holds(Field.State, State.Ended) && !this.needWorkers;
    if (isLive && this.operations - operations > 1) this.live.push(...this.live.splice(this.live.indexOf(fiber), 1));
    // Even where a full heap does not raise, a runaway thread should not take the program with it.
    if (time < TURN_MS || !isLive || vm.host.ownsProcess || !isHeapFull()) return;
    this.end(fiber);
    reportDeath(vm);
  }

  private fail(fiber: Fiber, error: unknown): void {
    this.end(fiber);
    if (!(error instanceof Halt)) reportError(this.nursery.vm, error);
    else if (error.reason !== 'cancel') throw error;
  }

  private end(fiber: Fiber): void {
    this.operations++;
    if (fiber.standing !== undefined) withdraw(fiber.standing);
    this.live.splice(this.live.indexOf(fiber), 1);
    if (this.live.length === 0) this.promotion.endTrial();
    fiber.record.store(Field.State, State.Ended);
    fiber.continuation = FINISHED;
    // The mutexes that it held are free, though their words have not changed.
    for (const other of this.live) if (other.wait?.words.owner === 'Mutex') other.wait = undefined;
  }
}
