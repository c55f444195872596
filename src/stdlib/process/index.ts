import { ModuleSpec } from '../../vm/declare/specs';

export const processModule = new ModuleSpec('process', { doc: 'Not written yet.', needs: [] });
