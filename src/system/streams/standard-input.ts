// One VM's buffer over its standard input, so that every way of reading, and every thread, sees the same stream.

import { blocking } from '../../native/blocking';
import { thisOs } from '../../native/os';
import type { CStream } from '../../native/stdio';
import { checkLength } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { textOfBytes } from '../../vm/values/text';
import { decodeUtf8, isStrayByte, sequenceLength } from '../../vm/values/utf8';
import type { Vm } from '../../vm/vm';
import { retrying } from './descriptors';
import { system } from '../errors';
import { AT_LINE_FEEDS, LINE_FEED, takeLine, type Unread } from './lines';
import { SharedInput } from './shared-input';
import { canControlTerminals, isTerminal } from '../terminal';
import { POLL_SLICE_MS } from '../waiting';

/** No more than one, since C may want the rest. */
function nextByte(stream: CStream): Uint8Array {
  const byte = new Uint8Array(1);
  return system(() => retrying(() => stream.read(byte))) > 0 ? byte : new Uint8Array(0);
}

const becomesReadable = (fd: number, withinMs: number): boolean =>
  blocking(() => thisOs().terminals.becomesReadable(fd, withinMs));

export class StandardInput {
  readonly isTerminal: boolean;
  private buffer: Uint8Array = new Uint8Array(0);
  private at = 0;
  private shared: SharedInput | undefined = undefined;
  private stream: CStream | undefined = undefined;
  private readonly lent: Unread = {
    look: (count) => {
      this.fill(count);
      return this.buffer.subarray(this.at);
    },
    skip: (count) => void (this.at += count),
  };

  constructor(private readonly vm: Vm) {
    const { fd } = vm.host.stdin;
    this.isTerminal = fd !== undefined && isTerminal(fd);
  }

  /** Up to `count` bytes; fewer only at the end of input. */
  read(count: number): Uint8Array {
    return this.inTurn(() => {
      const bytes = Bytes.zeros(0);
      while (bytes.length < count && this.fill()) bytes.append(this.take(count - bytes.length));
      return bytes.view;
    });
  }

  /** Up to `count` characters; fewer only at the end of input. */
  readCharacters(count: number): string {
    return this.inTurn(() => {
      const bytes = Bytes.zeros(0);
      for (let left = count; left > 0 && this.fill(); left--) {
        for (let size = this.characterSize(); size > 0; size--) bytes.push(this.buffer[this.at++]);
        checkLength('string', bytes.length);
      }
      return textOfBytes(bytes.view);
    });
  }

  /** The next line without its LF or CRLF. `undefined` at the end of input. */
  readLine(): string | undefined {
    return this.inTurn(() => {
      const line = takeLine(this.lent, AT_LINE_FEEDS);
      return line && textOfBytes(line);
    });
  }

  /** The bytes that it lends must not be kept, since another thread may write over them. */
  scan<T>(read: (input: Unread) => T): T {
    return this.inTurn(() => read(this.lent));
  }

  /** Drops the next byte if it is a line feed. */
  skipLineFeed(): void {
    return this.inTurn(() => {
      if (this.fill() && this.buffer[this.at] === LINE_FEED) this.at++;
    });
  }

  /** Up to `count` bytes that have arrived, or do so within the time. They stay to be read. */
  peek(count: number, withinMs = 0): string {
    return this.inTurn(() => {
      while (this.unread < count && this.arrives(withinMs) && this.receive());
      return decodeUtf8(this.buffer.subarray(this.at, this.at + count));
    });
  }

  /** If input is arriving, takes it all in, up to a silence of that length. */
  gather(silenceMs: number): void {
    return this.inTurn(() => {
      for (let wait = 0; this.arrives(wait) && this.receive();) wait = silenceMs;
    });
  }

  /** Drops what has been taken in and not read. */
  discard(): void {
    return this.inTurn(() => {
      this.at = this.buffer.length;
    });
  }

  /** From now on, threads read one stream between them. A worker is given the memory, and the first thread gives it. */
  share(memory?: SharedArrayBuffer): SharedArrayBuffer {
    if (this.shared === undefined) {
      this.shared = new SharedInput(memory);
      if (memory === undefined) this.handBack(this.shared);
    }
    return this.shared.memory;
  }

  /** Leaves what is unread to C's stream, and from now on reads through that. */
  readThrough(stream: CStream): void {
    this.inTurn(() => (this.stream = stream).unread(this.take(this.unread)));
  }

  private inTurn<T>(action: () => T): T {
    this.vm.peers?.goOutside();
    const { shared } = this;
    if (shared === undefined) return action();
    return shared.exclusively(this.vm, () => {
      const left = shared.take();
      this.use(this.unread === 0 ? left : Buffer.concat([this.buffer.subarray(this.at), left]));
      try {
        return action();
      } finally {
        this.handBack(shared);
      }
    });
  }

  private handBack(shared: SharedInput): void {
    if (shared.leave(this.buffer.subarray(this.at))) this.at = this.buffer.length;
  }

  private arrives(withinMs: number): boolean {
    const { fd } = this.vm.host.stdin;
    return fd !== undefined && canControlTerminals() && becomesReadable(fd, withinMs);
  }

  private get unread(): number {
    return this.buffer.length - this.at;
  }

  /** A byte that starts no valid character counts as one. */
  private characterSize(): number {
    const size = sequenceLength(this.buffer[this.at]);
    if (size === 1) return 1;
    for (let next = 1; next < size; next++) {
      if (!this.fill(next + 1) || (this.buffer[this.at + next] & 0xc0) !== 0x80) return 1;
    }
    return isStrayByte(decodeUtf8(this.buffer.subarray(this.at, this.at + size)).charCodeAt(0)) ? 1 : size;
  }

  private take(count: number): Uint8Array {
    const taken = this.buffer.subarray(this.at, this.at + count);
    this.at += taken.length;
    return taken;
  }

  /** Waits until that many bytes are unread. False if the input ends first. */
  private fill(count = 1): boolean {
    while (this.unread < count) {
      this.vm.flush();
      this.awaitInput();
      const hasArrived = this.receive();
      this.vm.peers?.exchange();
      if (!hasArrived) return false;
    }
    return true;
  }

  /**
   * A read cannot be cancelled, and would miss a Ctrl-C that came just before it. So the waiting is done in slices,
   * except for a plain script in a pipeline, which would pay 12 ms to load the native code.
   */
  private awaitInput(): void {
    const { poll, stdin } = this.vm.host;
    poll?.();
    if (stdin.fd === undefined || this.stream || !(poll || this.isTerminal || this.shared)) return;
    if (canControlTerminals()) while (!becomesReadable(stdin.fd, POLL_SLICE_MS)) poll?.();
  }

  private receive(): boolean {
    const arrived = this.stream ? nextByte(this.stream) : this.vm.host.stdin.read();
    this.use(this.unread === 0 ? arrived : Buffer.concat([this.buffer.subarray(this.at), arrived]));
    return arrived.length > 0;
  }

  /** Slicing and searching a Buffer cost several times what they do on a plain array. */
  private use(bytes: Uint8Array): void {
    [this.buffer, this.at] = [new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), 0];
  }
}
