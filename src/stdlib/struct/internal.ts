import { ModuleSpec } from '../../vm/declare/specs';
import { structModule } from '.';

export const internalStruct = new ModuleSpec('_struct', {
  ...structModule.declaration,
  doc: "What C Blade's `array` library is built on.",
});

for (const [name, member] of structModule.members) internalStruct.include(name, member);
