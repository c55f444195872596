import { ModuleSpec } from '../vm/declare/specs';

export const convertModule = new ModuleSpec('convert', { doc: 'Not written yet.', needs: [] });
