// The entry of a child process. It rebuilds its parent's snapshot, and runs the function as the command would a script.

import fs from 'node:fs';
import { deserialize } from 'node:v8';
import { Blade } from '../embed/node';
import type { Snapshot } from '../stdlib/process/children';
import { runAsChild } from '../stdlib/process/process';
import { restoreImage } from '../sharing/snapshot';
import type { Instance } from '../vm/values/class';
import { attempt } from '../tools/common/outcome';

function readSnapshot(fd: number): Snapshot {
  const bytes = Buffer.allocUnsafe(fs.fstatSync(fd).size);
  for (let done = 0; done < bytes.length;) done += fs.readSync(fd, bytes, done, bytes.length - done, done);
  fs.closeSync(fd);
  return deserialize(bytes) as Snapshot;
}

const { host, timeLimitMs, polls, image } = readSnapshot(Number(process.argv[2]));
const [interpreter, script, ...args] = host.args;
process.argv[1] = interpreter;

const jit = host.jit === 'eager' ? host.jit : host.jit === 'hot';
const blade = new Blade({
  args,
  jit,
  timeLimitMs,
  allow: host.permissions,
  compat: host.compat,
  interactive: host.interactive,
  ownsProcess: true,
  rigging: host.rigging,
});
const engine = Blade.engineOf(blade);
engine.adoptScript(host.root, script);
engine.vm.runsOnce = true;
if (polls) engine.vm.expectThreads();

const status = attempt(() =>
  engine.enter(() => {
    const [subject] = restoreImage(engine.vm, image) as [Instance];
    runAsChild(subject, engine.vm);
  }),
);
const closing = attempt(() => blade.close());
// Node would put back the terminal settings that it found at its start, though the parent may have changed them since.
for (const fd of [0, 1, 2]) fs.closeSync(fd);
process.exit(status || closing);
