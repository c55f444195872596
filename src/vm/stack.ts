// Which Blade function is running at each depth, and where in its code.
//
// Both tiers write here before anything that can fail or call, and nothing is ever popped: a frame above `depth` is
// simply stale. So a trace is complete wherever an error is caught, and a call that returns has nothing to undo.

import { originOf } from '../compiler/bytecode';
import type { Place } from '../lexer/source';
import { MAX_CALL_DEPTH, stackOverflow } from './limits';
import type { Routine } from './routine';
import type { Vm } from './vm';

/** Translated functions use the native stack. Deeper calls are interpreted, and interpreted calls use the heap. */
const NATIVE_DEPTH = { initial: 600, grown: 6000 };

const TRACED_FRAMES = { innermost: 500, outermost: 12 };

/** Calls, and turns of loops, between two polls of the host. */
const POLL_INTERVAL = 4096;

export function poll({ stack, host }: Vm): void {
  stack.fuel = POLL_INTERVAL;
  host.poll?.();
}

export class CallStack {
  /** The depth of the running Blade function, as of its last slow path or native call. The first has depth 1. */
  depth = 0;
  nativeDepth = NATIVE_DEPTH.initial;
  fuel = POLL_INTERVAL;
  readonly positions = new Int32Array(MAX_CALL_DEPTH + 2);
  readonly routines: (Routine | undefined)[] = [undefined];

  constructor(private growStack?: () => boolean) {}

  /** Called on the way into an interpreted frame deeper than `nativeDepth`. */
  deepen(depth: number): void {
    if (depth > MAX_CALL_DEPTH) throw stackOverflow();
    if (this.growStack?.() === true) this.nativeDepth = NATIVE_DEPTH.grown;
    this.growStack = undefined;
  }

  get routine(): Routine | undefined {
    return this.routines[this.depth];
  }

  /** The value of an exception's `stacktrace`. */
  trace(): string {
    const { innermost, outermost } = TRACED_FRAMES;
    const omitted = this.depth - innermost - outermost;
    if (omitted <= 1) return this.lines(this.depth, 1);
    const gap = `    ... ${omitted} more calls`;
    return `${this.lines(this.depth, this.depth - innermost + 1)}\n${gap}\n${this.lines(outermost, 1)}`;
  }

  private lines(from: number, downTo: number): string {
    let text = '';
    for (let depth = from; depth >= downTo; depth--) {
      const line = this.routines[depth]?.traceLine(this.positions[depth]);
      if (line !== undefined) text += text === '' ? line : `\n${line}`;
    }
    return text;
  }

  /** Where the running function is, worked out only if someone asks. */
  locate(): () => Place | undefined {
    const [chunk, position] = [this.routine?.chunk, this.positions[this.depth]];
    return () => chunk && { source: chunk.source, span: originOf(chunk, position) };
  }
}
