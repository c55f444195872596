// An editor, as far as the language server can tell: the protocol's own client library, on the real command.

import { afterAll } from '@jest/globals';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BLADE, ENV, NODE } from './command';
import { scratch } from './scratch';

/** Marks the cursor in a text. */
export const CURSOR = '‸';

const running = new Set<{ stop(): Promise<unknown> }>();
afterAll(() => Promise.all([...running].map((editor) => editor.stop())));

export async function startEditor(files: Record<string, string | Uint8Array> = {}, flags: string[] = []) {
  const folder = scratch(files);
  const child = spawn(NODE, [BLADE, '--lsp', ...flags], { env: ENV, stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = new Promise((resolve) => child.on('close', resolve));
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const documents = new Map<string, TextDocument>();
  const listeners = new Set<(published) => void>();
  const logged: string[] = [];
  connection.onNotification('textDocument/publishDiagnostics', (published) =>
    listeners.forEach((hear) => hear(published)),
  );
  connection.onNotification('window/logMessage', ({ message }) => void logged.push(message));
  connection.listen();

  const uriOf = (name: string) => (name.includes(':') ? name : pathToFileURL(path.join(folder, name)).href);
  const nameOf = (uri: string) => path.relative(folder, fileURLToPath(uri)).replaceAll(path.sep, '/');
  const documentOf = (uri: string) =>
    documents.get(uri) ?? TextDocument.create(uri, 'blade', 0, fs.readFileSync(fileURLToPath(uri), 'utf8'));

  const editor = {
    folder,
    connection,
    logged,
    uriOf,
    /** Opens the document, or replaces its text. Gives the parameters of a request at the cursor. */
    type(marked: string, name = 'main.b') {
      const [uri, text] = [uriOf(name), marked.replace(CURSOR, '')];
      const version = (documents.get(uri)?.version ?? 0) + 1;
      documents.set(uri, TextDocument.create(uri, 'blade', version, text));
      if (version === 1)
        void connection.sendNotification('textDocument/didOpen', {
          textDocument: { uri, languageId: 'blade', version, text },
        });
      else
        void connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
      return { textDocument: { uri }, position: documentOf(uri).positionAt(marked.indexOf(CURSOR)) };
    },
    close(name: string) {
      documents.delete(uriOf(name));
      return connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(name) } });
    },
    ask(method: string, marked: string, more = {}, name?: string) {
      return connection.sendRequest(`textDocument/${method}`, { ...editor.type(marked, name), ...more });
    },
    /** The next diagnostics of the document's present version that pass the test. */
    diagnostics(name = 'main.b', accepts: (found) => boolean = () => true) {
      return new Promise((resolve) => {
        const hear = ({ uri, version, diagnostics }) => {
          const isCurrent = version === undefined || version >= (documents.get(uri)?.version ?? 0);
          if (uri === uriOf(name) && isCurrent && accepts(diagnostics) && listeners.delete(hear)) resolve(diagnostics);
        };
        listeners.add(hear);
      });
    },
    /** As `file:line:column text`, counted from 1. */
    show: ({ uri, range }) =>
      `${nameOf(uri)}:${range.start.line + 1}:${range.start.character + 1} ${documentOf(uri).getText(range)}`.trim(),
    /** The text of each file after the edit. */
    applied: ({ changes = {} }) =>
      Object.fromEntries(
        Object.entries(changes).map(([uri, edits]) => [nameOf(uri), TextDocument.applyEdits(documentOf(uri), edits)]),
      ),
    async stop() {
      running.delete(editor);
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      const status = await exited;
      connection.dispose();
      return status;
    },
  };
  running.add(editor);
  const workspaceFolders = [{ uri: pathToFileURL(folder).href, name: 'project' }];
  await connection.sendRequest('initialize', { processId: null, capabilities: {}, workspaceFolders });
  await connection.sendNotification('initialized', {});
  return editor;
}
