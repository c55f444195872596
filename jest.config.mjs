import { compiledHashes } from './scripts/bundles/compiled-hashes.mjs';

/** The starts of the names of the packages that are ES modules only. */
const ES_MODULES = [
  '@noble/',
  'character-entities',
  'chevrotain/',
  'dom(elementtype|handler|utils|-serializer)/',
  'entities/',
  'htmlparser2/',
  'markdown-it-emoji/',
];

/** These lean throughout on chromium, pseudo-terminals, Unix tools and paths, libgd, or a libcurl on OpenSSL. */
const LINUX_ONLY = [
  'browser/',
  'examples/notes-api',
  'package',
  'repl/terminal',
  'repl/threads',
  'stdlib/clib-libraries',
  'stdlib/curl',
  'stdlib/http-',
  'stdlib/imagine',
  'stdlib/io-terminal',
  'stdlib/open-files',
  'stdlib/os-commands',
  'tools/neovim',
  'tools/test-terminal',
];

export default {
  roots: ['tests'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: process.platform === 'linux' ? [] : LINUX_ONLY.map((name) => `/tests/${name}`),
  globalSetup: './tests/support/build.mjs',
  globals: compiledHashes,
  testTimeout: 60_000,
  maxWorkers: '100%',
  maxConcurrency: 2,
  transform: {
    '\\.(ts|m?js)$': ['@swc/jest', { jsc: { target: 'es2023', transform: { useDefineForClassFields: false } } }],
  },
  transformIgnorePatterns: [`/node_modules/(?!${ES_MODULES.join('|')})`, '<rootDir>/dist/'],
  // Chevrotain's one-file build loads far sooner than its sources.
  moduleNameMapper: { '^chevrotain$': '<rootDir>/node_modules/chevrotain/lib/chevrotain.mjs' },
  // Inside jest's sandbox a global is a hundred times slower to reach.
  sandboxInjectedGlobals: ['Math'],
};
