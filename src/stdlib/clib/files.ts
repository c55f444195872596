// Files as C's `FILE *`.

import { readMemory, writeMemory } from '../../native/c-data';
import { registerCallback, unregisterCallback, type Foreign, type Layout } from '../../native/foreign';
import type { Pointer } from '../../native/koffi';
import { thisOs } from '../../native/os';
import { CStream } from '../../native/stdio';
import { succeeds } from '../../system/errors';
import { StandardInput } from '../../system/streams/standard-input';
import { cached } from '../../vm/cached';
import type { Service, Vm } from '../../vm/vm';
import type { DiskFile } from '../core/file/disk-file';
import { StandardStream } from '../core/file/standard-stream';
import { Failures } from './failures';

/** Stand-ins for the streams that an embedder supplies, which have no descriptor. */
class HostStreams implements Service {
  private readonly open = new Map<StandardStream, CStream>();
  private readonly registered: Pointer[] = [];

  constructor(private readonly vm: Vm) {}

  addressOf(file: StandardStream): Pointer {
    const stream = cached(this.open, file, () => this.create(file));
    return stream.address;
  }

  close(): void {
    for (const stream of [...this.open.values()]) succeeds(() => stream.close());
    this.registered.forEach(unregisterCallback);
  }

  private create(file: StandardStream): CStream {
    const forget = (): number => {
      this.open.delete(file);
      return 0;
    };
    const close = this.register(forget, 'int', ['void *']);
    if (file.stream === 'stdin') {
      const read = this.transferring((memory, size) => {
        const bytes = file.read(size);
        writeMemory(memory, bytes);
        return bytes.length;
      });
      return CStream.custom('r', { transfer: read, close });
    }
    const write = this.transferring((memory, size) => {
      file.write(readMemory(memory, size));
      return size;
    });
    return CStream.custom('w', { transfer: write, close });
  }

  private transferring(transfer: (memory: Pointer, size: number) => number): Pointer {
    const run = (_cookie: Foreign, memory: Foreign, size: Foreign): number => transfer(memory as Pointer, Number(size));
    const size = thisOs().stdio.transferSizeType;
    return this.register(this.vm.service(Failures).guarded(run, 0), size, ['void *', 'void *', size]);
  }

  private register(run: (...args: Foreign[]) => Foreign, result: Layout, params: readonly Layout[]): Pointer {
    const address = registerCallback(run, result, params);
    this.registered.push(address);
    return address;
  }
}

export function cStreamOf(file: DiskFile | StandardStream): Pointer {
  if (!(file instanceof StandardStream)) return file.lendStream();
  const { vm, stream: name, realDescriptor } = file;
  if (realDescriptor === undefined) return vm.service(HostStreams).addressOf(file);
  const stream = CStream.standard(name, realDescriptor);
  if (name === 'stdin') vm.service(StandardInput).readThrough(stream);
  return stream.address;
}
