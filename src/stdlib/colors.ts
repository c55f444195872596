import { ModuleSpec } from '../vm/declare/specs';

export const colorsModule = new ModuleSpec('colors', { doc: 'Not written yet.', needs: [] });
