import { ModuleSpec } from '../vm/declare/specs';

export const setModule = new ModuleSpec('set', { doc: 'Not written yet.', needs: [] });
