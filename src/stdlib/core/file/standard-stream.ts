// Standard input, output and error as files. They are the host's streams, and always open.

import type { Output } from '../../../vm/host';
import { Passport } from '../../../vm/values/native-object';
import type { Vm } from '../../../vm/vm';
import { systemFault } from '../../../system/errors';
import type { Unread } from '../../../system/streams/lines';
import { StandardInput } from '../../../system/streams/standard-input';
import { isTerminal } from '../../../system/terminal';
import { BladeFile } from './file';

export type StreamName = 'stdin' | 'stdout' | 'stderr';

const DESCRIPTORS: Readonly<Record<StreamName, number>> = { stdin: 0, stdout: 1, stderr: 2 };

/** In another thread or process it stands for that one's own stream of the name. */
const passport: Passport = Passport.issue<StandardStream>('', 'standard stream', {
  save: ({ stream }) => [stream],
  revive: ([stream], vm) => vm.service(StandardStreams)[stream as StreamName],
  leavesProcess: true,
});

export class StandardStream extends BladeFile {
  override readonly passport = passport;
  readonly isOpen = true;
  private isWatched: boolean | undefined = undefined;

  constructor(
    readonly vm: Vm,
    readonly stream: StreamName,
  ) {
    super(`<${stream}>`, stream === 'stdin' ? 'r' : 'wb');
  }

  get descriptor(): number {
    return DESCRIPTORS[this.stream];
  }

  /** `undefined` where an embedder has put something of its own in the process's stream's place. */
  get realDescriptor(): number | undefined {
    return this.vm.host[this.stream].fd;
  }

  private get output(): Output | undefined {
    return this.stream === 'stdin' ? undefined : this.vm.host[this.stream];
  }

  tryOpen(): void {}

  close(): void {
    this.flush();
  }

  flush(): void {
    this.output?.flush();
  }

  read(count = 1): Uint8Array {
    if (this.output) throw systemFault('ENOTSUP', 'cannot read from output file');
    return this.vm.service(StandardInput).read(count);
  }

  scan<T>(read: (input: Unread) => T): T {
    if (this.output) throw systemFault('ENOTSUP', 'cannot read from output file');
    return this.vm.service(StandardInput).scan(read);
  }

  write(data: string | Uint8Array): void {
    if (!this.output) throw systemFault('ENOTSUP', 'cannot write to input file');
    this.output.write(data);
    // Someone is watching a terminal, so a progress bar must not wait for the end of its line.
    if ((this.isWatched ??= isTerminal(this.realDescriptor ?? -1))) this.output.flush();
  }
}

/** One VM's three streams. */
export class StandardStreams implements Readonly<Record<StreamName, StandardStream>> {
  readonly stdin: StandardStream;
  readonly stdout: StandardStream;
  readonly stderr: StandardStream;

  constructor(vm: Vm) {
    this.stdin = new StandardStream(vm, 'stdin');
    this.stdout = new StandardStream(vm, 'stdout');
    this.stderr = new StandardStream(vm, 'stderr');
  }
}
