// Which Blade function is running at each depth, and where in its code.
//
// Both tiers write here before anything that can fail or call, and nothing is ever popped: a frame above `depth` is
// simply stale. So a trace is complete wherever an error is caught, and a call that returns has nothing to undo.

import { originOf } from '../compiler/bytecode';
import type { Place } from '../lexer/source';
import type { Beacon } from './beacon';
import { MAX_CALL_DEPTH, stackOverflow } from './limits';
import type { Routine } from './routine';
import type { Vm } from './vm';

/** Translated functions use the native stack. Deeper calls are interpreted, and interpreted calls use the heap. */
export const NATIVE_DEPTH = { initial: 600, grown: 6000 };

const TRACED_FRAMES = { innermost: 500, outermost: 12 };

const gapOf = (calls: number): string => `    ... ${calls} more calls`;
const GAP = /^ {4}\.\.\. (\d+) more calls$/;
/** A shorter run of repeated frames is easily read, and is shown as C Blade shows it. */
const WORTH_FOLDING = 10;

/** A trace for people to read: a long run of frames that have all been shown, in whatever order, becomes one line. */
export function foldRepeats(trace: string): string {
  const seen = new Set<string>();
  const shown: string[] = [];
  let run: string[] = [];
  const endRun = (): void => {
    const calls = run.reduce((sum, line) => sum + Number(GAP.exec(line)?.[1] ?? 1), 0);
    shown.push(...(run.length < WORTH_FOLDING ? run : [`${gapOf(calls)} like those above`]));
    run = [];
  };
  const lines = trace.split('\n');
  for (const [index, line] of lines.entries()) {
    // The frames that the trace left out count as repeats if the repetition goes on beyond them.
    if (seen.has(GAP.test(line) ? lines[index + 1] : line)) {
      run.push(line);
    } else {
      endRun();
      seen.add(line);
      shown.push(line);
    }
  }
  endRun();
  return shown.join('\n');
}

/** Calls, and turns of loops, between two polls of the host. */
export const POLL_INTERVAL = 4096;

export function poll({ stack, host, peers }: Vm): void {
  stack.fuel = POLL_INTERVAL;
  host.poll?.();
  peers?.poll();
}

export function reachStatement(vm: Vm, place: Place): void {
  vm.onStatement?.(place);
}

export class CallStack {
  /** The depth of the running Blade function, as of its last slow path or native call. The first has depth 1. */
  depth = 0;
  nativeDepth = NATIVE_DEPTH.initial;
  fuel = POLL_INTERVAL;
  /** The fuel that a call of a built-in takes, since it may do far more than a turn of a loop. */
  toll = 0;
  private hiddenClass = 0;
  /** For an interpreted frame, the position in its routine. For a translated one, a mark, which stands for both. */
  positions: Int32Array = new Int32Array(MAX_CALL_DEPTH + 2);
  readonly routines: (Routine | undefined)[] = [undefined];
  beacon: Beacon | undefined = undefined;
  private readonly marks: { readonly key: WeakRef<object>; readonly position: number }[] = [];
  /** A WeakRef to a routine itself would keep it, and all its VM's data, until the host's next turn of the event loop. */
  private readonly marked = new WeakMap<object, Routine>();

  constructor(private growStack?: () => boolean) {}

  /** Comes before any code runs. */
  showBy(beacon: Beacon): void {
    [this.beacon, this.positions] = [beacon, beacon.positions];
  }

  /** For a stack that has been put back as it was. */
  showAgain(): void {
    const { beacon, depth, routines } = this;
    if (beacon === undefined) return;
    routines.slice(0, depth + 1).forEach((routine, at) => routine && beacon.interprets(routine, at));
    beacon.here[0] = depth;
  }

  /** Called on the way into an interpreted frame deeper than `nativeDepth`. */
  deepen(depth: number): void {
    if (depth > MAX_CALL_DEPTH) throw stackOverflow();
    if (this.growStack?.() === true) this.nativeDepth = NATIVE_DEPTH.grown;
    this.growStack = undefined;
    // A large gap would turn the array into a hash table.
    while (this.routines.length < depth) this.routines.push(undefined);
  }

  /** A field that turns from an integer into a fraction makes V8 drop all optimised code that uses the object. */
  deoptimize(): void {
    this.hiddenClass += 0.5;
  }

  /** A negative number, so that translated code says where it is in one store. */
  markFor(routine: Routine, position: number): number {
    if (routine.markKey === undefined) {
      const key = {};
      routine.markKey = { held: key, weak: new WeakRef(key) };
      this.marked.set(key, routine);
    }
    this.beacon?.marked(routine, position);
    return -this.marks.push({ key: routine.markKey.weak, position });
  }

  get routine(): Routine | undefined {
    return this.routineAt(this.depth);
  }

  private routineAt(depth: number): Routine | undefined {
    return this.routineOf(this.positions[depth], this.routines[depth]);
  }

  private positionAt(depth: number): number {
    return this.positionOf(this.positions[depth]);
  }

  /** These two make sense of what `positions` and `routines` held at one depth, now or earlier. */
  routineOf(position: number, interpreted: Routine | undefined): Routine | undefined {
    if (position >= 0) return interpreted;
    const key = this.marks[~position].key.deref();
    return key && this.marked.get(key);
  }

  positionOf(position: number): number {
    return position < 0 ? this.marks[~position].position : position;
  }

  /** The value of an exception's `stacktrace`. */
  trace(): string {
    const { innermost, outermost } = TRACED_FRAMES;
    const omitted = this.depth - innermost - outermost;
    if (omitted <= 1) return this.lines(this.depth, 1);
    return `${this.lines(this.depth, this.depth - innermost + 1)}\n${gapOf(omitted)}\n${this.lines(outermost, 1)}`;
  }

  private lines(from: number, downTo: number): string {
    let text = '';
    for (let depth = from; depth >= downTo; depth--) {
      const line = this.routineAt(depth)?.traceLine(this.positionAt(depth));
      if (line !== undefined) text += text === '' ? line : `\n${line}`;
    }
    return text;
  }

  /** Where the running function is, worked out only if someone asks. */
  locate(): () => Place | undefined {
    const [chunk, position] = [this.routine?.chunk, this.positionAt(this.depth)];
    return () => chunk && { source: chunk.source, span: originOf(chunk, position) };
  }
}
