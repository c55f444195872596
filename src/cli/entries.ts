// Everything that can be started, in one bundle, so that one code cache serves all. launch.ts picks among them.

import type * as command from './main';

export const main: typeof command.main = (words) => (require('./main') as typeof command).main(words);
export const warmUp: typeof command.warmUp = () => (require('./main') as typeof command).warmUp();

/** Loading one of these runs it. The build makes a file of each name. */
export const HELPERS = {
  thread: (): unknown => require('../workers/thread'),
  child: (): unknown => require('./child'),
  spawned: (): unknown => require('../embed/node/spawn/spawned'),
};
