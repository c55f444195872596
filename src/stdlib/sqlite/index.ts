import { ModuleSpec } from '../../vm/declare/specs';

export const sqliteModule = new ModuleSpec('sqlite', { doc: 'Not written yet.', needs: [] });
