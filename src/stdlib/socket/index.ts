import { ModuleSpec } from '../../vm/declare/specs';

export const socketModule = new ModuleSpec('socket', { doc: 'Not written yet.', needs: [] });
