// Child processes, through posix_spawn.

import { constants } from 'node:os';
import { cString, cStringArray } from '../../c-strings';
import { errnoName, succeeds } from '../../failures';
import { bind, koffi, lazy, libc } from '../../koffi';
import { SIGNAL_STATUS, type Child, type Children, type Inheritance } from '../interface';

const WNOHANG = 1;
const O_RDONLY = 0;
const POSIX_SPAWN_SETSIGDEF = 4;
const POSIX_SPAWN_SETSIGMASK = 8;
/** More than any platform's file actions, attributes or signal set take. */
const OPAQUE_BYTES = 1024;

const c = lazy(() => {
  const library = libc();
  const onBuffer = (name: string): ((object: Buffer) => number) => bind(library, `int ${name}(void *)`);
  return {
    initActions: onBuffer('posix_spawn_file_actions_init'),
    destroyActions: onBuffer('posix_spawn_file_actions_destroy'),
    addDup: bind<(actions: Buffer, from: number, to: number) => number>(
      library,
      'int posix_spawn_file_actions_adddup2(void *, int, int)',
    ),
    addOpen: bind<(actions: Buffer, fd: number, path: string, flags: number, mode: number) => number>(
      library,
      'int posix_spawn_file_actions_addopen(void *, int, str, int, int)',
    ),
    initAttributes: onBuffer('posix_spawnattr_init'),
    destroyAttributes: onBuffer('posix_spawnattr_destroy'),
    fillSignals: onBuffer('sigfillset'),
    setDefaults: bind<(attributes: Buffer, signals: Buffer) => number>(
      library,
      'int posix_spawnattr_setsigdefault(void *, void *)',
    ),
    setFlags: bind<(attributes: Buffer, flags: number) => number>(
      library,
      'int posix_spawnattr_setflags(void *, short)',
    ),
    spawn: bind<
      (
        pid: Int32Array,
        path: Uint8Array,
        actions: Buffer,
        attributes: Buffer,
        argv: Uint8Array,
        env: Uint8Array,
      ) => number
    >(library, 'int posix_spawn(void *, void *, void *, void *, void *, void *)'),
    waitpid: bind<(pid: number, status: Int32Array, options: number) => number>(
      library,
      'int waitpid(int, void *, int)',
    ),
  };
});

/** Older C libraries lack it. */
const addChangeOfFolder = lazy(() =>
  bind<(actions: Buffer, path: Uint8Array) => number>(
    libc(),
    'int posix_spawn_file_actions_addchdir_np(void *, void *)',
  ),
);

interface Differences {
  /** Adds the action by which a child keeps a descriptor under its own number. Gives 0 or an errno. */
  readonly keep: (actions: Buffer, fd: number) => number;
  readonly flags: number;
}

const USUAL: Differences = { keep: (actions, fd) => c().addDup(actions, fd, fd), flags: 0 };

function start(
  argv: readonly string[],
  { variables, descriptors, folder, sockets = [] }: Inheritance,
  { keep, flags }: Differences,
): Child | string {
  const changeFolder = folder === undefined ? undefined : { add: addChangeOfFolder(), to: cString(folder) };
  const [actions, attributes, signals] = [0, 1, 2].map(() => Buffer.alloc(OPAQUE_BYTES));
  const pid = new Int32Array(1);
  c().initActions(actions);
  const handOver = ([theirs, ours]: readonly [number, number | null]): number => {
    if (ours === null) return c().addOpen(actions, theirs, '/dev/null', O_RDONLY, 0);
    return ours === theirs ? keep(actions, ours) : c().addDup(actions, ours, theirs);
  };
  const refusal = [...descriptors, ...sockets.map((fd) => [fd, fd] as const)]
    .map(handOver)
    .find((errno) => errno !== 0);
  changeFolder?.add(actions, changeFolder.to);
  // Node ignores SIGPIPE, and a child would inherit that. The mask that it gets is the attributes' own, which is empty.
  c().initAttributes(attributes);
  c().fillSignals(signals);
  c().setDefaults(attributes, signals);
  c().setFlags(attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK | flags);
  const errno =
    refusal ?? c().spawn(pid, cString(argv[0]), actions, attributes, cStringArray(argv), cStringArray(variables));
  c().destroyActions(actions);
  c().destroyAttributes(attributes);
  return errno === 0 ? { id: pid[0], handle: pid[0] } : errnoName(errno);
}

function reap(pid: number): number | undefined {
  const status = new Int32Array(1);
  const found = c().waitpid(pid, status, WNOHANG);
  if (found <= 0) return found === 0 || koffi().errno() === constants.errno.EINTR ? undefined : -1;
  const signal = status[0] & 0x7f;
  return signal === 0 ? (status[0] >> 8) & 0xff : SIGNAL_STATUS + signal;
}

export const unixChildren = (differences = USUAL): Children => ({
  start: (argv, inheritance) => start(argv, inheritance, differences),
  reap,
  kill: (pid) => void succeeds(() => process.kill(pid, 'SIGKILL')),
});
