import { version } from '../../package.json';

/** Programs read the first two words to learn which Blade they run on. */
export const VERSION_LINE = `Blade 0.0.9-dev (running on blade-ts ${version})`;
