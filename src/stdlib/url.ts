import { ModuleSpec } from '../vm/declare/specs';

export const urlModule = new ModuleSpec('url', { doc: 'Not written yet.', needs: [] });
