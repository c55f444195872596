import { ModuleSpec } from '../../vm/declare/specs';

export const clibModule = new ModuleSpec('clib', { doc: 'Not written yet.', needs: [] });
