// How soon the language server answers an edit of a file of 5,000 lines, as an editor sees it.

import { spawn } from 'node:child_process';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { BLADE, ENV, printTable } from '../harness.mjs';
import { longProgram } from '../long-program.mjs';

const LINES = 5000;
const URI = 'untitled:long';
/** Inside a function in the middle of the file. */
const EDITED_LINE = LINES / 2 + 14;
const TYPED = "  var other = Account7('${account.owner}', sum); other.add(total9(other, test), 'again'.upper())";

async function connect() {
  const [node, ...args] = BLADE;
  const server = spawn(node, [...args, '--lsp'], { env: ENV, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, capabilities: {} });
  await connection.sendNotification('initialized', {});
  return connection;
}

/** Types a line a key at a time into a new server. Gives the milliseconds from each key to its answer. */
async function typing(request) {
  const connection = await connect();
  const diagnostics = () =>
    new Promise((resolve) => connection.onNotification('textDocument/publishDiagnostics', resolve));
  const lines = longProgram(LINES).split('\n').toSpliced(EDITED_LINE, 0, '');
  void connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri: URI, languageId: 'blade', version: 0, text: lines.join('\n') },
  });
  await diagnostics();
  const times = [];
  for (const [character, text] of [...TYPED].entries()) {
    const textDocument = { uri: URI, version: character + 1 };
    const place = { line: EDITED_LINE, character };
    const [began, published] = [performance.now(), diagnostics()];
    void connection.sendNotification('textDocument/didChange', {
      textDocument,
      contentChanges: [{ range: { start: place, end: place }, text }],
    });
    await (request
      ? connection.sendRequest(`textDocument/${request}`, {
          textDocument,
          position: { ...place, character: character + 1 },
        })
      : published);
    times.push(performance.now() - began);
    await published;
  }
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  return times.sort((a, b) => a - b);
}

export default async function editor() {
  const rows = [];
  for (const request of [undefined, 'completion', 'signatureHelp', 'hover', 'documentSymbol']) {
    const times = await typing(request);
    rows.push([
      request ?? 'diagnostics',
      times[times.length >> 1],
      times[Math.floor(times.length * 0.95)],
      times.at(-1),
    ]);
  }
  printTable(['from a key to', 'median ms', '95th percentile', 'slowest'], rows);
}
