// Child processes, through posix_spawn. Node's own cannot be awaited without its event loop.

import { constants } from 'node:os';
import { cStringArray } from './c-strings';
import { bind, errnoName, koffi, lazy, libc } from './koffi';

const WNOHANG = 1;
const O_RDONLY = 0;
const POSIX_SPAWN_SETSIGDEF = 4;
const POSIX_SPAWN_SETSIGMASK = 8;
/** More than any platform's file actions, attributes or signal set take. */
const OPAQUE_BYTES = 1024;
/** What a shell adds to the number of the signal that ended a process. */
const SIGNAL_STATUS = 128;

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
      (pid: Int32Array, path: string, actions: Buffer, attributes: Buffer, argv: Uint8Array, env: Uint8Array) => number
    >(library, 'int posix_spawn(void *, str, void *, void *, void *, void *)'),
    waitpid: bind<(pid: number, status: Int32Array, options: number) => number>(
      library,
      'int waitpid(int, void *, int)',
    ),
  };
});

/**
 * `descriptors` maps each one that the child is to have to ours, or to null for an input with nothing in it.
 * Gives its id, or the name of the errno.
 */
export function spawnProcess(
  argv: readonly string[],
  environment: readonly string[],
  descriptors: ReadonlyMap<number, number | null>,
): number | string {
  const [actions, attributes, signals] = [0, 1, 2].map(() => Buffer.alloc(OPAQUE_BYTES));
  const pid = new Int32Array(1);
  c().initActions(actions);
  for (const [theirs, ours] of descriptors) {
    if (ours === null) c().addOpen(actions, theirs, '/dev/null', O_RDONLY, 0);
    else c().addDup(actions, ours, theirs);
  }
  // Node ignores SIGPIPE, and a child would inherit that. The mask that it gets is the attributes' own, which is empty.
  c().initAttributes(attributes);
  c().fillSignals(signals);
  c().setDefaults(attributes, signals);
  c().setFlags(attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
  const errno = c().spawn(pid, argv[0], actions, attributes, cStringArray(argv), cStringArray(environment));
  c().destroyActions(actions);
  c().destroyAttributes(attributes);
  return errno === 0 ? pid[0] : errnoName(errno);
}

/** The exit status of a child that has ended, which this reaps; -1 if it is none of ours; `undefined` while it runs. */
export function reap(pid: number): number | undefined {
  const status = new Int32Array(1);
  const found = c().waitpid(pid, status, WNOHANG);
  if (found <= 0) return found === 0 || koffi().errno() === constants.errno.EINTR ? undefined : -1;
  const signal = status[0] & 0x7f;
  return signal === 0 ? (status[0] >> 8) & 0xff : SIGNAL_STATUS + signal;
}
