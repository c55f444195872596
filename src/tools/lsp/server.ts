// Which request of the protocol goes where.

import {
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Inference } from '../analysis/inference';
import { Program } from '../analysis/program';
import { complete } from './completion';
import type { Cursor } from './cursor';
import { describe, type Description } from './descriptions';
import { Diagnostics } from './diagnostics';
import { formatting } from './formatting';
import { definitionsAt, hover } from './hover';
import { offsetIn, Project, rangeOf, refuse } from './project';
import { isDeclaration, referencesAt } from './references';
import { rename, renamed } from './rename';
import { signatureHelp } from './signature-help';
import { findSymbols, outline } from './symbols';
import { warmUp } from './warm-up';

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['.'], resolveProvider: true },
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  documentFormattingProvider: true,
};

/** Gives nothing for a document that is neither open nor on the disk. */
function at<T>(
  project: Project,
  { textDocument, position }: TextDocumentPositionParams,
  answer: (cursor: Cursor) => T,
): T | null {
  const file = project.fileAt(textDocument.uri);
  const inference = new Inference(new Program(project.workspace), 'likely');
  return file ? answer({ file, offset: offsetIn(file, position), inference }) : null;
}

function followDocuments(connection: Connection, project: Project, documents: TextDocuments<TextDocument>): void {
  const diagnostics = new Diagnostics(connection, project, () => documents.all());
  const survey = (): void => void project.survey().then(() => diagnostics.refresh());
  documents.onDidChangeContent(({ document }) => {
    project.edit(document.uri, document.getText());
    diagnostics.refresh(document.uri);
  });
  documents.onDidClose(({ document: { uri } }) => {
    project.close(uri);
    diagnostics.clear(uri);
    diagnostics.refresh();
  });
  documents.onDidSave(() => diagnostics.refresh());
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) project.fileAt(uri);
    diagnostics.refresh();
  });
  connection.onInitialized(() => {
    warmUp();
    survey();
  });
  documents.listen(connection);
}

/** The documentation of a suggestion is worked out only when the editor shows it, from the text as it is then. */
function answerCompletion(connection: Connection, project: Project): void {
  let asked: TextDocumentPositionParams | undefined;
  connection.onCompletion((params) =>
    at(project, (asked = params), (cursor) => complete(cursor).map(({ label, kind }) => ({ label, kind }))),
  );
  connection.onCompletionResolve((item) => {
    const describeItem = (cursor: Cursor): Description | undefined => {
      const meaning = complete(cursor).find(({ label }) => label === item.label)?.meaning;
      return meaning && describe(cursor.inference, meaning);
    };
    const found = asked && at(project, asked, describeItem);
    return found ? { ...item, detail: found.heading, documentation: { kind: 'markdown', value: found.doc } } : item;
  });
}

function answerReferences(connection: Connection, project: Project): void {
  connection.onReferences(async (params) => {
    await project.survey();
    return at(project, params, (cursor) => {
      const { certain = [], doubtful = [] } = referencesAt(cursor, project.workspace.files) ?? {};
      const wanted = [...certain, ...doubtful].filter(
        (found) => params.context.includeDeclaration || !isDeclaration(found),
      );
      return wanted.map(({ file, name }) => project.locationOf(file, name));
    });
  });
  connection.onDocumentHighlight((params) =>
    at(project, params, (cursor) =>
      referencesAt(cursor, [cursor.file])?.certain.map(({ file, name }) => ({ range: rangeOf(file.source, name) })),
    ),
  );
  connection.onPrepareRename((params) =>
    at(project, params, (cursor) => {
      renamed(cursor);
      const name = cursor.file.mentionAt(cursor.offset)?.name;
      return name && rangeOf(cursor.file.source, name);
    }),
  );
  connection.onRenameRequest(async (params) => {
    const isLocal = at(project, params, (cursor) => renamed(cursor).home.local !== undefined);
    if (!isLocal && !(await project.survey()))
      refuse('some files of the folder cannot be searched: they are unreadable, too large or too many');
    return at(project, params, (cursor) => rename(cursor, params.newName, project));
  });
}

export function serve(connection: Connection): void {
  const [project, documents] = [new Project(), new TextDocuments(TextDocument)];
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Older editors give only `rootUri`.
  connection.onInitialize(({ workspaceFolders, rootUri }) => {
    project.setFolders(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []));
    return { capabilities: CAPABILITIES, serverInfo: { name: 'blade-ts' } };
  });
  followDocuments(connection, project, documents);
  answerCompletion(connection, project);
  answerReferences(connection, project);
  connection.onSignatureHelp((params) => at(project, params, signatureHelp));
  connection.onHover((params) => at(project, params, hover));
  connection.onDefinition((params) => at(project, params, (cursor) => definitionsAt(cursor, project)));
  connection.onDocumentSymbol(({ textDocument }) => {
    const file = project.fileAt(textDocument.uri);
    return file && outline(file);
  });
  connection.onDocumentFormatting(({ textDocument: { uri } }) => {
    const file = project.fileAt(uri);
    return file && formatting(file, /\r\n?|\n/.exec(documents.get(uri)?.getText() ?? '')?.[0] ?? '\n');
  });
  connection.onWorkspaceSymbol(async ({ query }) => {
    await project.survey();
    return findSymbols(project, query);
  });
  connection.listen();
}
