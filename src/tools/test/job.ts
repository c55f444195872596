// Runs one test file, in the process that the runner has started for it.

import type { Chunk } from '../../compiler/bytecode';
import { Blade, BladeError } from '../../embed/node';
import type { Engine } from '../../embed/engine';
import { becomeLeader } from '../common/leader';
import { Channel } from './channel';
import { MODULES_OF_QI } from './module';
import type { Job } from './protocol';
import { Session } from './session';

function mentions({ globals, children }: Chunk, name: string): boolean {
  return globals.includes(name) || children.some((child) => mentions(child, name));
}

function lendModules({ vm, main }: Engine, script: Chunk): void {
  for (const name of MODULES_OF_QI) {
    const spec = mentions(script, name) ? vm.library.module(name) : undefined;
    if (spec) main.define(name, vm.builtins.valueOf(spec, name));
  }
}

export function runJob({ file, options, settings }: Job): void {
  becomeLeader();
  const blade = new Blade({ ...options, rigging: { tool: 'test', settings: JSON.stringify(settings) } });
  const engine = Blade.engineOf(blade);
  engine.vm.runsOnce = true;
  const [channel, session] = [engine.vm.service(Channel), engine.vm.service(Session)];

  /** False after an exit. */
  const reporting = (action: () => void): boolean => {
    try {
      action();
      return true;
    } catch (error) {
      if (!(error instanceof BladeError)) throw error;
      if (error.status === undefined) session.fail(error.diagnostic);
      else channel.send({ kind: 'exited', status: error.status });
      return error.status === undefined;
    }
  };

  channel.send({ kind: 'started' });
  const goesOn = reporting(() => {
    const script = blade.compileFile(file);
    lendModules(engine, script.program.script);
    blade.execute(script);
  });
  if (goesOn) reporting(() => engine.enter(() => session.finish()));
  reporting(() => blade.close());
  channel.send({ kind: 'finished' });
}
