import { ModuleSpec } from '../vm/declare/specs';

export const mimeModule = new ModuleSpec('mime', { doc: 'Not written yet.', needs: [] });
