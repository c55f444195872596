// C's own streams, the `FILE *` of stdio.

import { constants } from 'node:os';
import { bind, errnoName, koffi, lazy, libc, type Pointer } from './koffi';

const isMac = process.platform === 'darwin';
const F_GETFD = 1;
const F_DUPFD_CLOEXEC = isMac ? 67 : 1030;
const [F_SETOWN, F_GETOWN] = isMac ? [6, 5] : [8, 9];
const FIRST_FREE_DESCRIPTOR = 3;
const SEEK_SET = 0;
const EOF = -1;

type Transfer = (data: Uint8Array, size: 1, count: number, stream: Pointer) => number;

const c = lazy(() => {
  const onStream = (result: string, name: string): ((stream: Pointer) => number) =>
    bind(libc(), `${result} ${name}(void *)`);
  return {
    fcntl: bind<(fd: number, command: number, type: 'int', value: number) => number>(
      libc(),
      'int fcntl(int, int, ...)',
    ),
    close: bind<(fd: number) => number>(libc(), 'int close(int)'),
    fdopen: bind<(fd: number, mode: string) => Pointer | null>(libc(), 'void *fdopen(int, str)'),
    fread: bind<Transfer>(libc(), 'size_t fread(void *, size_t, size_t, void *)'),
    fwrite: bind<Transfer>(libc(), 'size_t fwrite(void *, size_t, size_t, void *)'),
    fseek: bind<(stream: Pointer, to: number, whence: number) => number>(libc(), 'int fseeko(void *, int64_t, int)'),
    ungetc: bind<(byte: number, stream: Pointer) => number>(libc(), 'int ungetc(int, void *)'),
    ftell: onStream('int64_t', 'ftello'),
    fflush: onStream('int', 'fflush'),
    fclose: onStream('int', 'fclose'),
    ferror: onStream('int', 'ferror'),
    clearerr: onStream('void', 'clearerr'),
  };
});

/** In the form of Node's own errors. */
function failure(errno = koffi().errno()): Error {
  const code = errnoName(errno);
  return Object.assign(new Error(code), { code });
}

export class CStream {
  constructor(
    readonly address: Pointer,
    readonly fd: number,
  ) {}

  /** It gets a duplicate of the descriptor, so that the original stays ours whatever C does. */
  static over(original: number, mode: string): CStream {
    const fd = c().fcntl(original, F_DUPFD_CLOEXEC, 'int', FIRST_FREE_DESCRIPTOR);
    if (fd < 0) throw failure();
    const address = c().fdopen(fd, mode);
    if (address !== null) return new CStream(address, fd);
    const error = failure();
    c().close(fd);
    throw error;
  }

  /** Node has made the two outputs unbuffered. */
  static standard(name: 'stdin' | 'stdout' | 'stderr', fd: number): CStream {
    return new CStream(koffi().decode(libc().symbol(isMac ? `__${name}p` : name), 'void *') as Pointer, fd);
  }

  /**
   * False once C has closed it. Its memory and its descriptor may be another stream's by then, so we mark the original
   * with an owner for signals, which does nothing to a file, and see whether the mark shows through the duplicate.
   */
  isStillOver(original: number): boolean {
    const { fcntl } = c();
    const isMarked = (fd: number): boolean => fcntl(fd, F_GETOWN, 'int', 0) === process.pid;
    while (fcntl(original, F_SETOWN, 'int', process.pid) >= 0) {
      const shows = isMarked(this.fd);
      // A child process that has the file may have put its own mark there meanwhile.
      if (!shows && !isMarked(original)) continue;
      fcntl(original, F_SETOWN, 'int', 0);
      return shows;
    }
    return fcntl(this.fd, F_GETFD, 'int', 0) >= 0;
  }

  /** Fills the buffer, unless the input ends or a signal comes. Gives the count. */
  read(buffer: Uint8Array): number {
    c().clearerr(this.address);
    const count = c().fread(buffer, 1, buffer.length, this.address);
    const errno = koffi().errno();
    if (count === 0 && c().ferror(this.address) !== 0) throw failure(errno);
    return count;
  }

  /** Puts bytes back, to be read next. */
  unread(bytes: Uint8Array): void {
    for (let at = bytes.length - 1; at >= 0; at--) c().ungetc(bytes[at], this.address);
  }

  /** Writes some of the bytes, after what C has buffered, and says how many. */
  write(bytes: Uint8Array): number {
    const count = c().fwrite(bytes, 1, bytes.length, this.address);
    if (count === 0 && bytes.length > 0) throw failure();
    this.flush();
    return count;
  }

  flush(): void {
    if (c().fflush(this.address) !== EOF) return;
    const errno = koffi().errno();
    if (errno !== constants.errno.ESPIPE && errno !== constants.errno.EINTR) throw failure(errno);
  }

  /** -1 for a pipe. */
  tell(): number {
    return c().ftell(this.address);
  }

  seek(position: number): void {
    if (c().fseek(this.address, position, SEEK_SET) !== 0) throw failure();
  }

  close(): void {
    if (c().fclose(this.address) === EOF) throw failure();
  }
}
