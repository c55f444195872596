import { ModuleSpec } from '../../vm/declare/specs';

export const testGlobals = new ModuleSpec('qi', {
  doc: 'What `blade --test` gives to test files. These names are global there, so `import qi` is never needed.',
  needs: [],
  admitsText: true,
});

/** C Blade runs a test file inside qi's own module, where these have been imported. */
export const MODULES_OF_QI = ['colors', 'hash', 'io', 'reflect'];

export const TESTS_FOLDER = 'tests';
