import { ModuleSpec } from '../vm/declare/specs';

export const zlibModule = new ModuleSpec('zlib', { doc: 'Not written yet.', needs: [] });
