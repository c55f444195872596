// Node's globals, as far as the portable modules use them. The page's own globals are left alone.

export { Buffer } from 'buffer';

export const process = { platform: 'browser', env: {}, versions: { zlib: 'pako' }, cwd: (): string => '/' };
