// The ground for all calls of Windows. A handle has 32 significant bits, so here it is a plain number.

import { bind, koffi, lazy, nodeItself, type NativeLibrary } from '../../koffi';

export type Handle = number;

export const INVALID_HANDLE = -1;
export const THIS_PROCESS = -1;
export const WAIT = { SIGNALLED: 0, ABANDONED: 0x80, TIMEOUT: 0x102 } as const;
export const ACCESS = { READ: 0x8000_0000, WRITE: 0x4000_0000, EXECUTE: 0x2000_0000 } as const;

const INHERIT = 1;
const SHARE_ALL = 7;
const OPEN_EXISTING = 3;
const DUPLICATE_SAME_ACCESS = 2;
const [FROM_SYSTEM, IGNORE_INSERTS, ON_ONE_LINE] = [0x1000, 0x200, 0xff];
const MESSAGE_LENGTH = 512;
/** More than a `uv_fs_t` takes. */
const REQUEST_BYTES = 1024;

export const dll = (name: string): (() => NativeLibrary) => lazy(() => koffi().load(name));

/** Makes the declarer for a library. Each function is bound at its first call, so one that is missing stops no other. */
export function functionsOf(library: () => NativeLibrary) {
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- as for `bind`
  return <A extends unknown[], R = number>(declaration: string): ((...args: A) => R) => {
    const bound = lazy(() => bind<(...args: A) => R>(library(), declaration));
    return (...args) => {
      // Binding it later would overwrite the error that it reports.
      lastErrorFunction();
      return bound()(...args);
    };
  };
}

export const kernel32 = dll('kernel32.dll');
const lastErrorFunction = lazy(() => bind<() => number>(kernel32(), 'uint32 GetLastError()'));

export const kernel = functionsOf(kernel32);
export const kernelBase = functionsOf(dll('kernelbase.dll'));
const libuv = functionsOf(nodeItself);

/** Of this thread's last call through koffi, Winsock's included. */
export const lastError = (): number => lastErrorFunction()();

export const closeHandle = kernel<[Handle]>('int CloseHandle(intptr_t)');
export const waitFor = kernel<[Handle, ms: number]>('uint32 WaitForSingleObject(intptr_t, uint32)');
export const sleep = kernel<[ms: number], undefined>('void Sleep(uint32)');
export const switchThread = kernel<[]>('int SwitchToThread()');
export const fileType = kernel<[Handle]>('uint32 GetFileType(intptr_t)');
export const terminate = kernel<[Handle, status: number]>('int TerminateProcess(intptr_t, uint32)');
export const FILE_TYPE = { CHARACTER: 2, PIPE: 3 } as const;

const createFileW = kernel<[string, number, number, null, number, number, null]>(
  'intptr_t CreateFileW(str16, uint32, uint32, void *, uint32, uint32, void *)',
);
const duplicateHandle = kernel<[Handle, Handle, Handle, BigInt64Array, number, number, number]>(
  'int DuplicateHandle(intptr_t, intptr_t, intptr_t, void *, uint32, int, uint32)',
);
const setHandleFlags = kernel<[Handle, number, number]>('int SetHandleInformation(intptr_t, uint32, uint32)');
const formatMessage = kernel<[number, null, number, number, Buffer, number, null]>(
  'uint32 FormatMessageW(uint32, void *, uint32, uint32, void *, uint32, void *)',
);

export function createFile(path: string, access: number, disposition = OPEN_EXISTING, flags = 0): Handle {
  return createFileW(path, access >>> 0, SHARE_ALL, null, disposition, flags, null);
}

export function duplicate(handle: Handle, { isInheritable = false } = {}): Handle | undefined {
  const copy = new BigInt64Array(1);
  const isMade = duplicateHandle(
    THIS_PROCESS,
    handle,
    THIS_PROCESS,
    copy,
    0,
    Number(isInheritable),
    DUPLICATE_SAME_ACCESS,
  );
  return isMade === 0 ? undefined : Number(copy[0]);
}

export function allowInheriting(handle: Handle, isAllowed: boolean): void {
  setHandleFlags(handle, INHERIT, isAllowed ? INHERIT : 0);
}

/** In the user's language. */
export function messageOf(error: number): string {
  const text = Buffer.alloc(2 * MESSAGE_LENGTH);
  const length = formatMessage(FROM_SYSTEM | IGNORE_INSERTS | ON_ONE_LINE, null, error, 0, text, MESSAGE_LENGTH, null);
  return text.toString('utf16le', 0, 2 * length).replace(/[.\s]+$/, '') || `Windows error ${error}`;
}

// Node's descriptors belong to the C library inside it. libuv, whose interface Node exports, is the way to them.

/** Negative if the descriptor is not open. */
export const handleOf = libuv<[fd: number]>('intptr_t uv_get_osfhandle(int)');
/** The descriptor owns the handle. Negative if there is none to spare. */
export const descriptorFor = libuv<[Handle]>('int uv_open_osfhandle(intptr_t)');

const closeThroughLibuv = libuv<[null, Buffer, fd: number, null]>('int uv_fs_close(void *, void *, int, void *)');
const translateError = libuv<[number]>('int uv_translate_sys_error(int)');
const nameOfError = libuv<[number], string>('const char *uv_err_name(int)');

export const closeDescriptor = (fd: number): void =>
  void closeThroughLibuv(null, Buffer.alloc(REQUEST_BYTES), fd, null);

/** As Node would name it, such as `ENOENT`. */
export const errorName = (error = lastError()): string => nameOfError(translateError(error));
