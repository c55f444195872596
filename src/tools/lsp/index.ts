// `blade --lsp`

import { createConnection } from 'vscode-languageserver/node';
import { UsageError } from '../common/outcome';
import type { Tool } from '../common/tool';
import { serve } from './server';

/** The library ends the process, when the editor says so or goes away. */
export const runLanguageServer: Tool = ({ operands }) => {
  if (operands.length > 0) throw new UsageError('--lsp takes no files; an editor starts it');
  serve(createConnection(process.stdin, process.stdout));
  return new Promise(() => undefined);
};
