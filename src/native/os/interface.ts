// All that differs between operating systems. Each has a folder beside this file; `unix` is what Linux and macOS share.
//
// Any call may raise a Fault that says what is missing: koffi, a C function, or any way to do it on this system.
// A descriptor is always one of Node's. A string in place of a result is the name of an errno, such as `EMFILE`.

import type { Stats } from 'node:fs';
import type { NativeLibrary, Pointer } from '../koffi';
import type { TerminalSettings } from '../terminal-settings';
import type { SocketConstants } from './bsd-sockets';

export interface Conventions {
  /** Null if Node's executable leads to it. */
  readonly cLibrary: string | null;
  /** The characters that part a path. */
  readonly separators: string;
  /** A file that is open can be neither replaced nor quite deleted, and the folders above it cannot move. */
  readonly pinsOpenFiles: boolean;
  readonly variablesIgnoreCase: boolean;
  /** What may follow the name of a program. */
  readonly programSuffixes: readonly string[];
  cacheFolder(environment: NodeJS.ProcessEnv): string | undefined;
  /** For what the user would miss. New files go in the first; those already in another stay there. */
  stateFolders(environment: NodeJS.ProcessEnv): string[];
  /** Whether nobody else could have written this file, which is in one of the user's own folders. */
  isPrivate(stats: Stats): boolean;
  /** Whether the path names a pipe or a device. */
  isDevicePath(path: string): boolean;
  /** What a shell can run, for one of the package's scripts. */
  commandFor(script: string): string;
}

export interface OperatingSystem {
  readonly threads: Threads;
  readonly process: OwnProcess;
  readonly children: Children;
  readonly commands: Commands;
  readonly memory: SharedMemory;
  readonly terminals: Terminals;
  readonly sockets: Sockets;
  readonly libraries: Libraries;
  readonly stdio: Stdio;
}

/** About the calling thread. */
export interface Threads {
  id(): number;
  name(): string;
  setName(name: string): boolean;
  yield(): void;
  /** A positive 32-bit number, by which another thread can ask about this one. */
  token(): number | undefined;
  hasEnded(token: number): boolean;
  /** Only for the main thread. */
  stack(): { readonly top: Pointer; readonly size: bigint };
  /** What the C++ compiler has made of `v8::Isolate::GetCurrent` and `SetStackLimit`. */
  readonly engineSymbols: { readonly currentIsolate: string; readonly setStackLimit: string };
}

export interface OwnProcess {
  /** Unlike Node's, it works in any thread, and on any name. */
  changeFolder(path: string): boolean;
  /** Unlike Node's, it is never out of date. */
  currentFolder(): string;
  descriptorLimit(): number;
  /** Without waiting for the other threads. */
  exitAtOnce(status: number): void;
  /** As Ctrl-C would, but this process alone. */
  interrupt(): void;
  /** Whether Node must start a process `detached` for it to lead a group. */
  readonly detachesLeader: boolean;
  /** From now on, this process and the commands that it starts are a group, out of reach of the terminal's Ctrl-C. */
  leadGroup(): void;
  interruptGroup(): void;
  /** Ends the group that this process, or a child, leads. */
  killGroup(leader: number): void;
  /** Where variables are bytes, which Node spoils unless they are UTF-8. */
  readonly rawVariables?: RawVariables;
  /** Likewise for the command line, with a NUL after each word. */
  rawCommandLine?(): Uint8Array;
}

export interface RawVariables {
  get(name: string): string | undefined;
  set(name: string, value: string): void;
  /** Each as `name=value`. */
  all(): string[];
}

export interface Inheritance {
  /** Each as `name=value`. */
  readonly variables: readonly string[];
  /** Maps each that the child is to have to ours, or to null for an input with nothing in it. */
  readonly descriptors: ReadonlyMap<number, number | null>;
  /** Without it, ours. */
  readonly folder?: string;
  /** They keep their numbers. */
  readonly sockets?: readonly number[];
}

/** What a shell adds to the number of the signal that ended a process. */
export const SIGNAL_STATUS = 128;

export interface Child {
  readonly id: number;
  /** 32 bits, good in any thread until the child has been reaped. */
  readonly handle: number;
}

/** Node's own cannot be awaited without its event loop. */
export interface Children {
  start(argv: readonly string[], inheritance: Inheritance): Child | string;
  /** The exit status of one that has ended; -1 if it is none of ours; `undefined` while it runs. */
  reap(handle: number): number | undefined;
  /** Its status will be that of SIGKILL. */
  kill(handle: number): void;
}

export interface Command {
  /** As `Children.reap`. The command is not to be used after this has given a status. */
  reap(): number | undefined;
  /** With all that it has started. */
  kill(): void;
}

export interface Pipe {
  readonly reading: number;
  readonly writing: number;
}

/** Lines for the shell and other programs, and real pipes: what Node calls a pipe to a child is a socket. */
export interface Commands {
  start(command: string, inheritance: Inheritance): Command | string;
  /** The first word is the program's whole path. */
  startProgram(argv: readonly string[], inheritance: Inheritance): Command | string;
  /** No child inherits an end unless it is handed it. */
  openPipe(): Pipe | string;
  /** In a worker, Node warns of closing a descriptor that it did not open. */
  closeEnd(fd: number): void;
  /** Those on which a read would return at once, if only with the end of input. A signal may cut the wait short. */
  readableAmong(fds: readonly number[], withinMs: number): number[];
  /** Node makes a standard stream non-blocking once a host uses it, which few programs can cope with. */
  makeBlocking(fd: number): void;
  /** Whether the descriptor is one that the program opened, rather than one of Node's own. */
  isProgramsOwn(fd: number): boolean;
  /** Whether a command can open the descriptor by a name such as /dev/stderr. */
  opensByName(fd: number): boolean;
  /** A command's output as C's `popen` gives it. Works without koffi. */
  textOf(output: Uint8Array): Uint8Array;
  /** The line to give Node's `spawnSync`, where there is no koffi. */
  forNode(command: string): string;
}

/** Where a lock is: the first `LOCK_BYTES` from the offset are its own. */
export interface LockPlace {
  readonly fd: number;
  readonly offset: number;
}

export interface Lock extends LockPlace {
  /** Good in all the threads of one process. */
  readonly handle: Pointer;
}

/** More than any system's lock takes. */
export const LOCK_BYTES = 128;

/** Offsets are multiples of 64 KB. `undefined` means that the system refused. */
export interface SharedMemory {
  /**
   * A file that is gone once the last process has closed it. Holes in `pages` take no room. A `log` is only ever
   * appended to. Throws Node's own errors.
   */
  createFile(use: 'pages' | 'log'): number;
  map(fd: number, offset: number, size: number, isExecutable: boolean): Pointer | undefined;
  unmap(address: Pointer, size: number): void;
  /** The system frees such a lock when its holder dies. Each process opens it once. */
  openLock(place: LockPlace, isNew: boolean): Pointer | undefined;
  closeLock(handle: Pointer): void;
  /** Also true if this thread has it already, as it may after Ctrl-C. */
  tryLock(lock: Lock): boolean;
  unlock(lock: Lock): void;
  /** Only a wish, for memory that is about to be filled. */
  preferHugePages?(bytes: Uint8Array): void;
}

export interface WindowSize {
  readonly columns: number;
  readonly rows: number;
}

export interface Terminals {
  /** Raises unless terminals can be controlled. */
  check(): void;
  /** `undefined` if the descriptor is not a terminal. */
  settingsOf(fd: number): TerminalSettings | undefined;
  /** Zeros if the terminal does not know. */
  sizeOf(fd: number): WindowSize;
  nameOf(fd: number): string;
  /** For input of any kind: whether a read would return, if only with the end. A signal may cut the wait short. */
  becomesReadable(fd: number, withinMs: number): boolean;
  /** To all who would get it from the keyboard. */
  sendSignal(signal: NodeJS.Signals): void;
  /** Where a terminal does not speak UTF-8. They work as Node's `readSync` and `writeSync` do. */
  readonly translator?: {
    read(fd: number, into: Uint8Array): number;
    write(fd: number, bytes: Uint8Array): number;
  };
}

/** A `struct sockaddr`. */
export type Address = Uint8Array;

/** Where a call puts the address that it reports. */
export interface AddressRoom {
  readonly storage: Uint8Array;
  readonly size: Int32Array;
}

export interface AddressLayout {
  /** An address starts with a byte of length and a byte of family, or else with two bytes of family. */
  readonly hasLength: boolean;
  readonly unixPathSize: number;
  /** The order of these two in `struct addrinfo`. */
  readonly addrinfoPointers: readonly ('address' | 'name')[];
  readonly NI_NUMERICHOST: number;
}

/** The arguments of `getaddrinfo`. */
export type Question = readonly [host: string | null, service: string | null, hints: Int32Array];

export type Answer = readonly [status: number, first: Pointer | null];

export interface Resolver {
  /** The one with `getaddrinfo`. */
  library(): NativeLibrary;
  errorText(code: number): string;
  /** `wait` is called until the answer has come, and may throw. `undefined` if the C library has no way. */
  readonly askInBackground?: (question: Question, wait: () => void) => Answer | undefined;
}

/** Every socket made here is non-blocking, and no child inherits it. A call that fails gives the negative of its error. */
export interface Sockets {
  readonly constants: SocketConstants;
  readonly addresses: AddressLayout;
  readonly resolver: Resolver;
  /** Whether Node's servers can listen on one of these sockets. */
  readonly suitNode: boolean;
  /** The number of the error that a Unix calls by this name. */
  readonly errno: (name: string) => number;
  readonly errorText: (code: number) => string;
  open(family: number, type: number, protocol: number): number;
  readonly duplicate: (socket: number) => number;
  /** The number by which to use a socket that the parent has handed down. */
  inherit(socket: number): number;
  bind(socket: number, address: Address): number;
  listen(socket: number, backlog: number): number;
  accept(socket: number, peer: AddressRoom): number;
  connect(socket: number, address: Address): number;
  send(socket: number, data: Uint8Array, flags: number, to?: Address): number;
  /** A datagram is cut to the size. */
  receive(socket: number, into: Uint8Array, size: number, flags: number, from?: AddressRoom): number;
  localAddress(socket: number, into: AddressRoom): number;
  /** `SO_LINGER` is in seconds, and 0 when it is off. */
  getOption(socket: number, option: number): number;
  setOption(socket: number, option: number, value: number): number;
  shutdown(socket: number, how: number): number;
  close(socket: number): number;
  /** Also true after an error on the socket, which the next call reports. */
  isReady(socket: number, to: Direction, withinMs: number): boolean;
}

export type Direction = 'read' | 'write';

export type KnownLibrary = 'libcurl' | 'libgd' | 'libsqlite3';

export interface Libraries {
  /** The files that a program may mean by a name, which may lack its extension and version. */
  namesFor(name: string): string[];
  /** Its handle, or else the loader's complaint. koffi can load it by the same name afterwards. */
  open(name: string): Pointer | string;
  find(library: Pointer, symbol: string): Pointer | string;
  /** Where to look, in order. */
  placesOf(library: KnownLibrary, environment: NodeJS.ProcessEnv): string[];
  /** What to install. */
  readonly advice: Readonly<Record<KnownLibrary, string>>;
  readonly longBytes: 4 | 8;
  readonly isLongDoubleADouble: boolean;
  /** The `CURLSSLOPT` bits with which libcurl trusts what the system does. */
  readonly curlTlsOptions: number;
}

export interface Stream {
  /** The `FILE *`. */
  readonly address: Pointer;
  /** Its descriptor, as the C library numbers them. */
  readonly fd: number;
}

/** Callbacks for a stream. A transfer gives its count of bytes. */
export interface StreamCallbacks {
  readonly transfer: Pointer;
  readonly close: Pointer;
}

export interface Stdio {
  /** The 64-bit forms of `fseek` and `ftell`. */
  readonly symbols: { readonly seek: string; readonly tell: string };
  /** The C library's, straight after a call. */
  errno(): number;
  /** Over a duplicate, so that the original stays ours whatever C does. */
  openOver(original: number, mode: string): Stream | string;
  /** False once C has closed the stream. Its memory and its descriptor may be another stream's by then. */
  isStillOver(stream: Stream, original: number): boolean;
  /** The two outputs have no buffer. */
  standard(name: 'stdin' | 'stdout' | 'stderr'): Pointer;
  /** A stream that reads a copy of the bytes. */
  openCopy(bytes: Uint8Array): { readonly address: Pointer; close(): void } | undefined;
  /** The C type of a transfer's size and of its result. */
  readonly transferSizeType: 'int' | 'int64_t';
  /** It calls `transfer(null, memory, size)` and `close(null)`. */
  openCustom(mode: 'r' | 'w', callbacks: StreamCallbacks): Pointer | null;
}
