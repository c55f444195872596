// For native/installation.ts.

export { unavailable as requireInstalled } from './system';

export const packageFolder = (): undefined => undefined;
