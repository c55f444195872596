import { ModuleSpec } from '../../vm/declare/specs';

export const logModule = new ModuleSpec('log', { doc: 'Not written yet.', needs: [] });
