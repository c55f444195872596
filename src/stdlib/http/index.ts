import { ModuleSpec } from '../../vm/declare/specs';

export const httpModule = new ModuleSpec('http', { doc: 'Not written yet.', needs: [] });
