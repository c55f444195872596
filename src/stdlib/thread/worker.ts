// The entry of a worker. It runs one Blade thread after another on the same VM, and never returns to its event loop.

import fs from 'node:fs';
import { basename } from 'node:path';
import { workerData } from 'node:worker_threads';
import { diagnose, formatDiagnostic } from '../../vm/diagnostic';
import { Halt } from '../../vm/errors';
import type { Host, Output } from '../../vm/host';
import { createVm } from '../create-vm';
import type { Words } from '../../sharing/handles';
import { succeeds } from '../../system/errors';
import { ModuleFiles } from '../../system/module-files';
import { processStreams } from '../../system/process-streams';
import { SharedWords } from '../../system/shared-words';
import { tuneEngine } from '../../system/v8-flags';
import { pause, POLL_SLICE_MS } from '../../system/waiting';
import { Common, Duty, Field, now, Slot, State, type WorkerData } from './family';
import type { Job } from './lifecycle';
import { Member } from './member';
import { resetName } from './name';
import { makeIdle } from './pool';

/** How long the main thread has to notice an `os.exit` by itself. */
const EXIT_PATIENCE_MS = 5 * POLL_SLICE_MS;

const data = workerData as WorkerData;
let [era, deadline] = [0, Infinity];

function outputTo(stream: 'stdout' | 'stderr'): Output {
  if (data.host.descriptors[stream] !== undefined) return processStreams()[stream];
  return { write: (text) => member.forward(stream, text), flush: () => undefined };
}

const permissions = new Set(data.host.permissions);
const host: Host = {
  ...data.host,
  permissions,
  stdin: data.host.descriptors.stdin === undefined ? { read: () => new Uint8Array(0) } : processStreams().stdin,
  stdout: outputTo('stdout'),
  stderr: outputTo('stderr'),
  modules: new ModuleFiles({ root: data.host.root, permissions }),
  tuneEngine: data.host.ownsProcess ? tuneEngine : undefined,
  growStack: () => true,
  timeLeft: () => (deadline === Infinity ? undefined : Math.max(1, Math.ceil(deadline - Date.now()))),
  poll() {
    const isStopped = common.load(Common.Era) !== era || member.current?.load(Field.Cancelled) === 1;
    if (isStopped || (deadline !== Infinity && Date.now() > deadline)) throw new Halt('cancel');
  },
};

const vm = createVm(host);
vm.service(SharedWords).adopt(data.words);
const member: Member = Member.join(vm, data);
const { common } = member.family;
const slot = member.family.slot(data.worker);

function exitProgram(status: number): void {
  if (!common.replace(Common.Exit, 0, status + 1)) return;
  common.add(Common.Era, 1);
}

/** A main thread that is busy, or blocked in a read, hears only a signal. */
function rouseMainThread(): void {
  for (let waited = 0; waited < EXIT_PATIENCE_MS && common.load(Common.Exit) !== 0; waited++) pause(1);
  if (common.load(Common.Exit) !== 0) process.kill(process.pid, 'SIGINT');
}

/** An error ends only this thread. Gives the status if it asked to end the program. */
function reporting(action: () => void): number | undefined {
  try {
    action();
  } catch (error) {
    if (error instanceof Halt) return error.reason === 'exit' ? error.status : undefined;
    const report = formatDiagnostic(diagnose(vm, error));
    vm.stack.depth = 0;
    return reporting(() => host.stderr.write(report));
  }
  return undefined;
}

function runThread(node: number, record: Words): void {
  const { replicas } = member;
  const statuses = [
    reporting(() => {
      const job = member.locked(() => {
        replicas.store.release(node);
        return replicas.adopt(node) as Job;
      });
      const [, delegate, args] = job;
      [, , , era, deadline] = job;
      member.current = record;
      resetName();
      host.poll?.();
      record.store(Field.Began, now());
      if (!record.replace(Field.State, State.Starting, State.Running)) return;
      record.wake(Field.State);
      vm.call(delegate, ...args);
    }),
  ];
  vm.stack.depth = 0;
  statuses.push(reporting(() => vm.flush()));
  // A thread that was left behind has already been reported as ended, so its writes would come too late.
  if (record.replace(Field.State, State.Running, State.Finishing)) statuses.push(reporting(() => vm.synchronize()));
  member.locked(() => replicas.releaseAll());
  member.current = undefined;
  const status = statuses.find((given) => given !== undefined);
  if (status !== undefined) exitProgram(status);
  makeIdle(member, slot);
  record.store(Field.State, State.Ended);
  record.wake(Field.State);
  if (status !== undefined && host.ownsProcess) rouseMainThread();
}

function serve(): void {
  while (common.load(Common.Closed) === 0) {
    const mail = slot.load(Slot.Mailbox);
    if (mail > 0 && slot.replace(Slot.Mailbox, mail, Duty.Busy))
      runThread(mail, member.family.record(slot.load(Slot.Thread)));
    else slot.wait(Slot.Mailbox, mail, 50 * POLL_SLICE_MS);
  }
  reporting(() => vm.close());
}

process.on('exit', () => slot.store(Slot.Mailbox, Duty.Dead));
succeeds(() => slot.store(Slot.TaskId, Number(basename(fs.readlinkSync('/proc/thread-self')))));
// Raising is far quicker inside a microtask; see embed/watchdog.ts.
void Promise.resolve().then(serve);
