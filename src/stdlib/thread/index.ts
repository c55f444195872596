import { ModuleSpec } from '../../vm/declare/specs';

export const threadModule = new ModuleSpec('thread', { doc: 'Not written yet.', needs: [] });
