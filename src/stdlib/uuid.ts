import { ModuleSpec } from '../vm/declare/specs';

export const uuidModule = new ModuleSpec('uuid', { doc: 'Not written yet.', needs: [] });
