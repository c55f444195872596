import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** A room imports only from those after it. */
const ROOMS = [
  ...['cli', 'tools', 'embed', 'workers', 'library', 'stdlib', 'threads', 'sharing', 'system', 'native'],
  ...['vm', 'compiler', 'parser', 'lexer'],
];
/** These use nothing of Node. Each is followed by the exceptions within it. */
const PORTABLE = {
  embed: ['embed/node', 'embed/browser'],
  'stdlib/core': ['stdlib/core/file'],
  vm: [],
  compiler: [],
  parser: [],
  lexer: [],
};
const NODE_BOUND = '^node:|/(node|browser|native|system|sharing|threads|file)(/|$)';

const ASKS_SYSTEM = 'What differs between systems belongs in src/native/os, behind its interface.';

function importRules(folder, isPortable) {
  const earlier = ROOMS.slice(0, ROOMS.indexOf(folder.split('/')[0]));
  const barred = [
    earlier.length > 0 && {
      regex: `^(\\.\\./)+(${earlier.join('|')})(/|$)`,
      message: `Imports run ${ROOMS.join(' -> ')}.`,
    },
    folder !== 'native' && { regex: '^koffi$', message: 'Only src/native touches koffi.' },
    folder !== 'native' && { regex: 'native/os/(unix|linux|macos|windows)', message: ASKS_SYSTEM },
    folder !== 'native' && { regex: 'native/os/family', importNames: ['FAMILY'], message: ASKS_SYSTEM },
    isPortable && { regex: NODE_BOUND, message: 'This folder belongs to no platform.' },
  ];
  return {
    files: [`src/${folder}/**`],
    ignores: isPortable ? PORTABLE[folder].map((exception) => `src/${exception}/**`) : [],
    rules: {
      'no-restricted-imports': ['error', { patterns: barred.filter(Boolean) }],
      'no-restricted-globals': ['error', ...(isPortable ? ['process', 'Buffer', '__dirname'] : [])],
    },
  };
}

const NODE_GLOBALS = [
  'process',
  'console',
  'Buffer',
  'URL',
  'performance',
  'setTimeout',
  'clearTimeout',
  'btoa',
  'fetch',
  'require',
  'exports',
  'AbortSignal',
];

export default defineConfig(
  { ignores: ['dist/', 'playground/dist/', 'editors/vscode/dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, 'readonly'])) } },
  { files: ['**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts', 'playground/*.ts', 'editors/**/*.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      // See the head of vm/errors.ts.
      '@typescript-eslint/only-throw-error': 'off',
      // `require` is how a module of the library, or of Node, loads at first use.
      '@typescript-eslint/no-require-imports': 'off',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ExportNamedDeclaration > VariableDeclaration[kind="let"]',
          message: 'The parts of the CommonJS build copy what they import.',
        },
      ],
      // Opcodes are read from arrays of integers.
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
    },
  },
  {
    files: ['src/**'],
    ignores: ['src/native/os/family.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['platform', 'arch'].map((property) => ({ object: 'process', property, message: ASKS_SYSTEM })),
      ],
    },
  },
  ROOMS.map((room) => importRules(room, false)),
  Object.keys(PORTABLE).map((folder) => importRules(folder, true)),
);
