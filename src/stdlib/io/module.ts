import { ModuleSpec } from '../../vm/declare/specs';

export const ioModule = new ModuleSpec('io', {
  doc: 'The standard streams, the keyboard, terminal settings, and bytes that act as a file.',
  needs: [],
  admitsText: true,
});

export const SEEK_SET = 0;
export const SEEK_CUR = 1;
export const SEEK_END = 2;

ioModule.constant('SEEK_SET', { doc: 'Makes `seek` count from the start.', value: SEEK_SET });
ioModule.constant('SEEK_CUR', { doc: 'Makes `seek` count from the current position.', value: SEEK_CUR });
ioModule.constant('SEEK_END', { doc: 'Makes `seek` count from the end.', value: SEEK_END });
