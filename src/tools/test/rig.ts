// What each VM of a test file gets: the globals, the module `qi`, an output that the runner reads, and the counting of lines.

import type { Rig } from '../../library/rigs';
import { DescriptorOutput } from '../../system/streams/descriptors';
import { ModuleSpec } from '../../vm/declare/specs';
import { Channel } from './channel';
import { Counter } from './counter';
import { testGlobals } from './globals';

export const rig: Rig = {
  extend(library) {
    const globals = new ModuleSpec(library.globals.name, library.globals.declaration);
    for (const [name, member] of [...library.globals.members, ...testGlobals.members]) globals.include(name, member);
    return { ...library, globals, module: (name) => (name === testGlobals.name ? testGlobals : library.module(name)) };
  },

  attach(vm) {
    // With one stream and no buffer, the order is kept, and nothing is lost when the process has to be ended.
    const output = new DescriptorOutput(1, 'always');
    Object.assign(vm.host, { stdout: output, stderr: output });
    // A copy of qi in the project would keep its results to itself.
    vm.modules.provided.set(testGlobals.name, vm.builtins.namespaceOf(testGlobals));
    if (vm.service(Channel).settings.countsLines) vm.onStatement = vm.service(Counter).count;
  },
};
