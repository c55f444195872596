import { ModuleSpec } from '../../vm/declare/specs';

export const ioModule = new ModuleSpec('io', { doc: 'Not written yet.', needs: [] });
