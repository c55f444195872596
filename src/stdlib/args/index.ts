import { ModuleSpec } from '../../vm/declare/specs';

export const argsModule = new ModuleSpec('args', { doc: 'Not written yet.', needs: [] });
