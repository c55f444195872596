// The API in a browser, or anywhere else without Node.
// The library is the same code as on Node. The build gives it the files of stand-ins/ for what it takes from there.

import { compile } from '../../compiler/compile';
import { withCompat } from '../../library/compat';
import { libraryWith, SYSTEM_MODULES } from '../../library/portable';
import { Fault } from '../../vm/errors';
import type { Library } from '../../vm/host';
import { Vm } from '../../vm/vm';
import { fileError, plainError } from '../error';
import { usePlatform } from '../platform';
import { consoleStreams } from './console';

const PLACE = 'a browser';

const refusing = (name: string) => (): never => {
  throw new Fault('AccessError', `the ${name} module is not available in ${PLACE}`);
};

const library: Library = {
  ...libraryWith(Object.fromEntries(SYSTEM_MODULES.map((name) => [name, refusing(name)]))),
  confinedTo: PLACE,
};

usePlatform({
  createVm: (host) => new Vm(host, host.compat ? withCompat(library) : library, compile),
  streams: consoleStreams,
  moduleFiles: () => ({ find: () => undefined, alternatives: () => [] }),
  readScript(path) {
    throw fileError(path, `files are not available in ${PLACE}`);
  },
  spawn: () =>
    Promise.reject(plainError('Crash', `Blade.spawn is not available in ${PLACE}; use new Blade in a Worker`)),
});

export * from '../api';
