import { ModuleSpec } from '../vm/declare/specs';

export const reflectModule = new ModuleSpec('reflect', { doc: 'Not written yet.', needs: [] });
