// For native/installation.ts.

export { unavailable as requireInstalled } from './system';
