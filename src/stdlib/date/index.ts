import { ModuleSpec } from '../../vm/declare/specs';

export const dateModule = new ModuleSpec('date', { doc: 'Not written yet.', needs: [] });
