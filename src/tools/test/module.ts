import { ModuleSpec } from '../../vm/declare/specs';

export const testGlobals = new ModuleSpec('qi', {
  doc: 'What `blade --test` gives to test files. These names are global there, so `import qi` is never needed.',
  needs: [],
  admitsText: true,
});
