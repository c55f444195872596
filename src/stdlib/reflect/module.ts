import { ModuleSpec } from '../../vm/declare/specs';

export const reflect = new ModuleSpec('reflect', {
  doc: 'Looks into instances, classes, functions and modules, private members included.',
  needs: [],
  admitsText: true,
});
