// Sends the linter's findings for the open documents.

import { DiagnosticSeverity, DiagnosticTag, type Connection, type Diagnostic } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Program } from '../analysis/program';
import type { Finding } from '../lint/finding';
import { Linter } from '../lint/linter';
import { rangeOf, type Project } from './project';

/** Enough for edits that arrive together to be taken together. */
const SOON_MS = 5;
/** Other documents, which may import the edited one, wait for a pause in the typing. */
const LATER_MS = 300;

function diagnosticOf({ severity, rule, message, hint, source, span }: Finding): Diagnostic {
  return {
    range: rangeOf(source, span),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message: (hint === undefined ? message : `${message}; ${hint}`).toWellFormed(),
    code: rule,
    source: 'blade',
    ...((rule === 'unused' || rule === 'unreachable') && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

export class Diagnostics {
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly connection: Connection,
    private readonly project: Project,
    private readonly openDocuments: () => TextDocument[],
  ) {}

  /** `edited` is the URI of the document whose change is the cause, if one is. */
  refresh(edited?: string): void {
    for (const document of this.openDocuments()) {
      const { uri } = document;
      clearTimeout(this.timers.get(uri));
      this.timers.set(
        uri,
        setTimeout(() => this.publish(document), uri === edited ? SOON_MS : LATER_MS),
      );
    }
  }

  clear(uri: string): void {
    clearTimeout(this.timers.get(uri));
    this.timers.delete(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private publish({ uri, version }: TextDocument): void {
    try {
      const file = this.project.fileAt(uri);
      const findings = file ? new Linter(new Program(this.project.workspace)).lint(file) : [];
      void this.connection.sendDiagnostics({
        uri,
        version,
        diagnostics: findings.map(diagnosticOf),
      });
    } catch (error) {
      // One file must not end the service for all.
      this.connection.console.error(`cannot check ${uri}: ${String(error)}`);
    }
  }
}
