// One VM's beacon. It shows the stack in shared memory, and tells the sampler what the numbers there mean.

import { BroadcastChannel, threadId } from 'node:worker_threads';
import type { Source } from '../../lexer/source';
import { showBlockingIn } from '../../native/blocking';
import { HERE, type Beacon } from '../../vm/beacon';
import type { Routine } from '../../vm/routine';
import type { Service, Vm } from '../../vm/vm';
import { BOARD_BYTES, boardIn, CHANNEL, type News } from './protocol';
import { Sampler } from './sampler';

export class SharedBeacon implements Beacon, Service {
  private readonly memory = new SharedArrayBuffer(BOARD_BYTES);
  private readonly board = boardIn(this.memory);
  readonly here = this.board.here;
  readonly positions = this.board.positions;
  private readonly channel = new BroadcastChannel(CHANNEL).unref();
  private readonly sourceIndexes = new WeakMap<Source, number>();
  private readonly counts = { sources: 0, routines: 0 };
  private news = this.noNews();

  constructor(private readonly vm: Vm) {
    Object.defineProperty(globalThis, HERE, { value: this.here });
    showBlockingIn(this.board.isBlocked);
  }

  interprets(routine: Routine, depth: number): void {
    if (routine.serial === 0) {
      this.introduce(routine);
      this.send();
    }
    this.board.serials[depth] = routine.serial;
    this.here[0] = depth;
  }

  marked(routine: Routine, position: number): void {
    if (routine.serial === 0) this.introduce(routine);
    this.news.marks.push(routine.serial, position);
  }

  translated(): void {
    this.send();
  }

  /** A thread that an error has ended has not said so. */
  flush(): void {
    if (this.vm.stack.depth === 0) this.here[0] = 0;
  }

  private introduce(routine: Routine): void {
    const { name, source, origins } = routine.chunk;
    routine.serial = ++this.counts.routines;
    this.news.routines.push({ name, source: this.indexOf(source), origins });
  }

  private indexOf(source: Source): number {
    let index = this.sourceIndexes.get(source);
    if (index === undefined) {
      this.sourceIndexes.set(source, (index = this.counts.sources++));
      this.news.sources.push({ file: source.file, text: source.text });
    }
    return index;
  }

  private send(): void {
    Sampler.ofThisThread?.awaitStart();
    this.channel.postMessage(this.news);
    this.news = this.noNews();
  }

  private noNews(): News {
    return { thread: threadId, memory: this.memory, sources: [], routines: [], marks: [] };
  }
}
