import { ModuleSpec } from '../../vm/declare/specs';

export const jsonModule = new ModuleSpec('json', { doc: 'Not written yet.', needs: [] });
