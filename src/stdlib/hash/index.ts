import { ModuleSpec } from '../../vm/declare/specs';

export const hashModule = new ModuleSpec('hash', { doc: 'Not written yet.', needs: [] });
