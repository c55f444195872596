// Counts the statements that one VM runs. The first run of each is reported at once, so that it is known even if the
// process has to be ended; later ones are reported when the thread ends.

import { statementsOf } from '../../compiler/bytecode';
import { lineAt, type Place, type Source } from '../../lexer/source';
import type { Service, Vm } from '../../vm/vm';
import { Channel } from './channel';

/** By the start of each statement. */
type Counts = Map<number, number>;

export class Counter implements Service {
  private readonly unreported = new Map<Source, Counts>();
  private readonly channel: Channel;

  constructor(private readonly vm: Vm) {
    this.channel = vm.service(Channel);
  }

  readonly count = ({ source, span: { start } }: Place): void => {
    const counts = this.unreported.get(source) ?? this.introduce(source);
    const count = counts.get(start);
    counts.set(start, count === undefined ? 0 : count + 1);
    if (count === undefined) this.report(source, [[start, 1]]);
  };

  flush(): void {
    if (this.vm.stack.depth === 0) this.close();
  }

  close(): void {
    for (const [source, counts] of this.unreported) {
      const repeated = [...counts].filter(([, count]) => count > 0);
      if (repeated.length > 0) this.report(source, repeated);
      for (const [start] of repeated) counts.set(start, 0);
    }
  }

  /** Tells the runner which statements the running source has. */
  private introduce(source: Source): Counts {
    const script = this.vm.stack.routine?.script.chunk;
    if (script)
      this.report(
        source,
        statementsOf(script).map(({ start }) => [start, 0]),
      );
    const counts: Counts = new Map();
    this.unreported.set(source, counts);
    return counts;
  }

  private report(source: Source, counted: readonly (readonly [start: number, count: number])[]): void {
    const counts = counted.map(([start, count]) => [start, lineAt(source, start), count] as const);
    this.channel.send({ kind: 'counted', file: source.file, counts });
  }
}
