// A `FILE *` that reads and writes through callbacks, on Linux.

import { Fault } from '../vm/errors';
import { bind, koffi, lazy, libc, type Pointer } from './koffi';

const UNBUFFERED = 2;

/** As fopencookie(3) describes them. */
export type StreamCallbacks = Readonly<Record<'read' | 'write' | 'seek' | 'close', Pointer | null>>;

const c = lazy(() => {
  if (process.platform !== 'linux')
    throw new Fault('NotImplementedError', 'only on Linux can C be given the streams that a host supplies');
  const callbacks = koffi().struct({ read: 'void *', write: 'void *', seek: 'void *', close: 'void *' });
  return {
    open: libc().func('fopencookie', 'void *', ['void *', 'str', callbacks]) as (
      cookie: null,
      mode: string,
      callbacks: StreamCallbacks,
    ) => Pointer | null,
    setBuffer: bind<(stream: Pointer, buffer: null, mode: number, size: 0) => number>(
      libc(),
      'int setvbuf(void *, void *, int, size_t)',
    ),
    close: bind<(stream: Pointer) => number>(libc(), 'int fclose(void *)'),
  };
});

/** It has no buffer, so nothing waits in it or is read ahead. */
export function openCustomStream(mode: 'r' | 'w', callbacks: StreamCallbacks): Pointer {
  const stream = c().open(null, mode, callbacks);
  if (stream === null) throw new Fault('Exception', 'out of memory');
  c().setBuffer(stream, null, UNBUFFERED, 0);
  return stream;
}

export function closeCustomStream(stream: Pointer): void {
  c().close(stream);
}
