import { ModuleSpec } from '../../vm/declare/specs';

export const curlModule = new ModuleSpec('curl', { doc: 'Not written yet.', needs: [] });
