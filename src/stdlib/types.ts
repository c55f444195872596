import { ModuleSpec } from '../vm/declare/specs';

export const typesModule = new ModuleSpec('types', { doc: 'Not written yet.', needs: [] });
