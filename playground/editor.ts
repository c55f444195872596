import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Prec, type Text } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import { blade } from './language';
import type { Problem } from './protocol';

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--keyword)' },
  { tag: tags.string, color: 'var(--string)' },
  { tag: tags.number, color: 'var(--number)' },
  { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
]);

const theme = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: 'var(--code)' },
  '.cm-cursor': { borderColor: 'var(--text)' },
  '.cm-gutters': { background: 'var(--page)', color: 'var(--faint)', border: 'none' },
  '.cm-activeLine, .cm-activeLineGutter': { background: '#8882' },
  '.cm-selectionBackground': { background: '#58f5 !important' },
  '.cm-tooltip, .cm-panels': { background: 'var(--panel)', color: 'inherit' },
});

/** Marks the word or the character at the place. */
function diagnosticOf(doc: Text, { message, line, column = 1 }: Problem): Diagnostic[] {
  if (line === undefined) return [];
  const { from, text } = doc.line(Math.min(line, doc.lines));
  const before = Array.from(text)
    .slice(0, column - 1)
    .join('').length;
  const length = /^(\w+|.)/u.exec(text.slice(before))?.[0].length ?? 0;
  return [{ from: from + before, to: from + before + length, severity: 'error', message }];
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, listener: { run(): void; changed(): void }) {
    const run = (): boolean => {
      listener.run();
      return true;
    };
    const extensions = [
      Prec.highest(keymap.of([{ key: 'Mod-Enter', run }])),
      EditorView.updateListener.of(({ docChanged }) => docChanged && listener.changed()),
      EditorView.contentAttributes.of({ 'aria-label': 'Program' }),
      [basicSetup, EditorView.lineWrapping, blade, syntaxHighlighting(colours), lintGutter(), theme],
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get code(): string {
    return this.view.state.doc.toString();
  }

  /** It can be undone. */
  set code(insert: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
  }

  mark(problem: Problem | undefined, { reveal = false } = {}): void {
    const { view } = this;
    const diagnostics = problem ? diagnosticOf(view.state.doc, problem) : [];
    const effects = reveal ? diagnostics.map(({ from }) => EditorView.scrollIntoView(from)) : [];
    view.dispatch(setDiagnostics(view.state, diagnostics), { effects });
  }
}
