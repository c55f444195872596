import { ModuleSpec, type ClassSpec } from '../../vm/declare/specs';
import './streams';
import { BytesIO } from './bytes-io';
import { TTY } from './tty';

export { ioModule } from './module';

/** Programs may import each class from the file that C Blade keeps it in. */
function homeOf(spec: ClassSpec): ModuleSpec {
  const doc = `Another way to \`io.${spec.name}\`.`;
  const home = new ModuleSpec(`io.${spec.name.toLowerCase()}`, { doc, needs: [], admitsText: true });
  home.include(spec.name, spec);
  return home;
}

export const ttyModule = homeOf(TTY);
export const bytesIoModule = homeOf(BytesIO);
