// The entry of a worker. It runs one Blade thread after another on the same VM, and never returns to its event loop.

import { workerData } from 'node:worker_threads';
import { whereAble } from '../native/failures';
import { thisOs } from '../native/os';
import { StandardInput } from '../system/streams/standard-input';
import { Halt } from '../vm/errors';
import type { Host, Output } from '../vm/host';
import { createVm } from '../library/create-vm';
import type { Words } from '../sharing/words';
import { ModuleFiles } from '../system/module-files';
import { followWorkersFolder } from '../system/process/working-folder';
import { processStreams } from '../system/streams/process-streams';
import { SharedWords } from '../system/resources/shared-words';
import { tuneEngine } from '../system/v8/flags';
import { pauseWhile, POLL_SLICE_MS } from '../system/waiting';
import { Common, Duty, Field, now, Slot, State, UNKNOWN_TASK, type WorkerData } from '../threads/family';
import { prepare, standingOf, type Job } from '../threads/job';
import { Member } from '../threads/member';
import { resetName } from '../threads/name';
import { makeIdle } from '../threads/pool';
import { reportError } from '../threads/reporting';
import { withdraw } from '../threads/standing';
import { forwardOutput } from '../threads/steward';

/** How long the main thread has to notice an `os.exit` by itself. */
const EXIT_PATIENCE_MS = 5 * POLL_SLICE_MS;
/** A worker that has been idle this long lets go of its replicas. */
const RETIREMENT_MS = 10_000;

const data = workerData as WorkerData;
let [era, deadline] = [0, Infinity];
/** The record of the Blade thread that is running. */
let current: Words | undefined;

function outputTo(stream: 'stdout' | 'stderr'): Output {
  if (data.host.descriptors[stream] !== undefined) return processStreams()[stream];
  return { write: (text) => forwardOutput(member.heap, member.family, stream, text), flush: () => undefined };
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
    const isStopped = common.load(Common.Era) !== era || current?.load(Field.Cancelled) === 1;
    if (isStopped || (deadline !== Infinity && Date.now() > deadline)) throw new Halt('cancel');
  },
};

const vm = createVm(host);
vm.service(SharedWords).adopt(data.words);
vm.service(StandardInput).share(data.input);
const member: Member = Member.join(vm, data);
const { common } = member.family;
const slot = member.family.slot(data.worker);

function exitProgram(status: number): void {
  if (!common.replace(Common.Exit, 0, status + 1)) return;
  common.add(Common.Era, 1);
}

/** A main thread that is busy, or blocked in a read, hears only a signal. */
function rouseMainThread(): void {
  pauseWhile(() => common.load(Common.Exit) !== 0, EXIT_PATIENCE_MS);
  if (common.load(Common.Exit) !== 0) whereAble(() => thisOs().process.interrupt());
}

/** An error ends only this thread. Gives the status if it asked to end the program. */
function reporting(action: () => void): number | undefined {
  try {
    action();
  } catch (error) {
    if (error instanceof Halt) return error.reason === 'exit' ? error.status : undefined;
    return reporting(() => reportError(vm, error));
  }
  return undefined;
}

function takeJob(node: number): Job {
  const { heap } = member;
  return member.within(() => {
    heap.store.release(node);
    return heap.replicas.adopt(node) as Job;
  });
}

function run(record: Words, [work, ...terms]: Job): void {
  [era, deadline] = terms;
  member.standing = standingOf(work);
  resetName();
  host.poll?.();
  const perform = prepare(vm, work);
  record.store(Field.Began, now());
  if (!record.replace(Field.State, State.Starting, State.Running)) return;
  record.wake(Field.State);
  member.waitUntil(common, Common.Moving, () => common.holds(Common.Moving, 0));
  if (vm.tiers.isThrifty && common.holds(Common.AreComputing, 1)) vm.tiers.spend();
  member.pulse.reset();
  perform();
}

function runThread(node: number): void {
  const { heap } = member;
  const record = heap.locked(() => heap.replicas.adopt(slot.load(Slot.Record)) as Words);
  [current, member.identity] = [record, record.load(Field.Identity)];
  const statuses = [reporting(() => run(record, takeJob(node)))];
  const { standing } = member;
  if (standing !== undefined) heap.locked(() => withdraw(standing));
  vm.stack.depth = 0;
  vm.inspector?.endThread();
  statuses.push(reporting(() => vm.flush()));
  // A thread that was left behind has already been reported as ended, so its writes would come too late.
  if (record.replace(Field.State, State.Running, State.Finishing)) statuses.push(reporting(() => vm.synchronize()));
  if (!heap.replicas.changed.isEmpty) heap.collector.releaseAll();
  current = member.lastStarted = member.standing = undefined;
  const status = statuses.find((given) => given !== undefined);
  if (status !== undefined) exitProgram(status);
  member.family.end(record);
  makeIdle(member, slot);
  record.store(Field.State, State.Ended);
  record.wake(Field.State);
  if (status !== undefined && host.ownsProcess) rouseMainThread();
}

/** The replicas stay from one thread to the next, so a second that reads the same data copies nothing. */
function serve(): void {
  for (let hasReplicas = false; common.load(Common.Closed) === 0;) {
    const mail = slot.load(Slot.Mailbox);
    if (mail > 0 && slot.replace(Slot.Mailbox, mail, Duty.Busy)) {
      runThread(mail);
      hasReplicas = true;
    } else if (!slot.wait(Slot.Mailbox, mail, RETIREMENT_MS) && hasReplicas) {
      member.heap.collector.releaseAll();
      hasReplicas = false;
    }
  }
  reporting(() => vm.close());
}

followWorkersFolder();
process.on('exit', () => slot.store(Slot.Mailbox, Duty.Dead));
slot.store(Slot.TaskId, whereAble(() => thisOs().threads.token()) ?? UNKNOWN_TASK);
// Raising is far quicker inside a microtask; see embed/node/breakable.ts.
void Promise.resolve().then(serve);
