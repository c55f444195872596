import { submodule } from '../../vm/declare/submodules';
import './streams';
import './bytes-io';
import { ioModule } from './module';
import './tty';

export { ioModule };

export const ttyModule = submodule(ioModule, 'tty', ['TTY']);
export const bytesIoModule = submodule(ioModule, 'bytesio', ['BytesIO']);
