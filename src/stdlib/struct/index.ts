import { ModuleSpec } from '../../vm/declare/specs';

export const structModule = new ModuleSpec('struct', { doc: 'Not written yet.', needs: [] });
