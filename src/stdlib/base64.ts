import { ModuleSpec } from '../vm/declare/specs';

export const base64Module = new ModuleSpec('base64', { doc: 'Not written yet.', needs: [] });
