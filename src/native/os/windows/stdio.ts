// Streams of the C library that DLLs use. It has descriptors of its own, so a file reaches it as a handle.

import { Fault } from '../../../vm/errors';
import { errnoName } from '../../failures';
import { addressIn, koffi, lazy, libc, type Pointer } from '../../koffi';
import { temporaryPath } from '../../temporary-path';
import type { Stdio } from '../interface';
import { closeHandle, duplicate, errorName, functionsOf, handleOf, kernelBase, type Handle } from './api';

const STANDARD = { stdin: 0, stdout: 1, stderr: 2 };
const [O_APPEND, O_BINARY, O_NOINHERIT] = [0x8, 0x8000, 0x80];
const UNBUFFERED = 4;
/** New, binary, kept in memory while there is room, deleted on closing, and not inherited. */
const SCRATCH_MODE = 'w+xbTDN';

const crt = functionsOf(libc);
const adopt = crt<[Handle, flags: number]>('int _open_osfhandle(intptr_t, int)');
const ownHandleOf = crt<[fd: number]>('intptr_t _get_osfhandle(int)');
const close = crt<[fd: number]>('int _close(int)');
const fdopen = crt<[fd: number, mode: string], Pointer | null>('void *_fdopen(int, str)');
const fopen = crt<[path: string, mode: string], Pointer | null>('void *_wfopen(str16, str16)');
const fwrite = crt<[Uint8Array, 1, number, Pointer]>('size_t fwrite(void *, size_t, size_t, void *)');
const fseek = crt<[Pointer, 0, 0]>('int fseek(void *, long, int)');
const fclose = crt<[Pointer]>('int fclose(void *)');
const setBuffer = crt<[Pointer, null, number, 0]>('int setvbuf(void *, void *, int, size_t)');
const standardStream = crt<[number], Pointer>('void *__acrt_iob_func(unsigned int)');
const errnoPlace = crt<[], Pointer>('void *_errno()');
const onBadArgument = crt<[Pointer], unknown>('void *_set_thread_local_invalid_parameter_handler(void *)');
const areSame = kernelBase<[Handle, Handle]>('int CompareObjectHandles(intptr_t, intptr_t)');

/** The library ends the process over a closed descriptor unless it has a function to call. Any harmless one will do. */
const tolerateBadArguments = lazy(() => (onBadArgument(addressIn(libc(), '_getpid')), true));

const emptyStream = lazy(() => fopen('NUL', 'rbN'));

const errno = (): number => koffi().decode(errnoPlace(), 'int') as number;

/** So that what C prints keeps its place among what the script does. */
export function unbufferOutputs(): void {
  for (const fd of [STANDARD.stdout, STANDARD.stderr]) setBuffer(standardStream(fd), null, UNBUFFERED, 0);
}

export const stdio: Stdio = {
  symbols: { seek: '_fseeki64', tell: '_ftelli64' },
  transferSizeType: 'int',
  errno,
  openOver(original, mode) {
    const handle = duplicate(handleOf(original));
    if (handle === undefined) return errorName();
    const fd = adopt(handle, O_BINARY | O_NOINHERIT | (mode.startsWith('a') ? O_APPEND : 0));
    const address = fd < 0 ? null : fdopen(fd, `${mode}b`);
    if (address !== null) return { address, fd };
    const failure = errnoName(errno());
    if (fd < 0) closeHandle(handle);
    else close(fd);
    return failure;
  },
  isStillOver({ fd }, original) {
    tolerateBadArguments();
    const handle = ownHandleOf(fd);
    return handle > 0 && areSame(handle, handleOf(original)) !== 0;
  },
  standard: (name) => standardStream(STANDARD[name]),
  // There is no `fmemopen`.
  openCopy(bytes) {
    const empty = bytes.length === 0 ? emptyStream() : null;
    if (empty !== null) return { address: empty, close: () => undefined };
    const address = fopen(temporaryPath(), SCRATCH_MODE);
    if (address === null) return undefined;
    const isWritten = bytes.length === 0 || fwrite(bytes, 1, bytes.length, address) === bytes.length;
    if (isWritten && fseek(address, 0, 0) === 0) return { address, close: () => void fclose(address) };
    fclose(address);
    return undefined;
  },
  openCustom() {
    throw new Fault('NotImplementedError', 'on Windows, C cannot be given the streams that a host supplies');
  },
};
