// One VM's buffer over its standard input, so that every way of reading sees the same stream.

import type { Vm } from '../../vm/vm';

const LINE_FEED = 10;

export class StandardInput {
  private buffer: Uint8Array = new Uint8Array(0);
  private at = 0;

  constructor(private readonly vm: Vm) {}

  /** Up to `count` bytes; fewer only at the end of input. */
  read(count: number): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let left = count; left > 0 && this.fill(); left -= parts[parts.length - 1].length)
      parts.push(this.take(this.at + left));
    return Buffer.concat(parts);
  }

  /** The next line with its line feed, if it has one. Nothing at the end of input. */
  readLine(): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let end = -1; end < 0 && this.fill();) {
      end = this.buffer.indexOf(LINE_FEED, this.at);
      parts.push(this.take(end < 0 ? this.buffer.length : end + 1));
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  private take(end: number): Uint8Array {
    const taken = this.buffer.subarray(this.at, end);
    this.at += taken.length;
    return taken;
  }

  /** False at the end of input. */
  private fill(): boolean {
    if (this.at < this.buffer.length) return true;
    this.vm.flush();
    [this.buffer, this.at] = [this.vm.host.stdin.read(), 0];
    return this.buffer.length > 0;
  }
}
