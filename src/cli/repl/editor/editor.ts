// The line editor. A whole block is edited as one text, and the terminal is held only while that lasts.
// Node's readline cannot serve: it needs the event loop, and would take standard input away from the script.

import { TerminalControl, type KeyMode } from '../../../system/terminal/control';
import { complete } from '../completion';
import { History, historyFile } from '../history';
import { inColumns } from '../layout';
import { PROMPT, type Session } from '../session';
import { Draft } from './draft';
import { PASTE_MARKS, readKey, type Key } from './keys';
import { Browser, Search } from './recall';
import { printable, Screen } from './screen';
import { INDENT, withCharacter, withIndentedLine, withPaste } from './typing';

/** A paste comes in bursts. A silence of this length is its end. */
const PASTE_SILENCE_MS = 20;
const MAX_CANDIDATES = 200;
const MAX_UNDOS = 200;

function commonPrefix(words: readonly string[]): string {
  const [first, last] = [Array.from(words[0]), Array.from(words[words.length - 1])];
  const end = first.findIndex((character, at) => character !== last[at]);
  return first.slice(0, end < 0 ? undefined : end).join('');
}

export class Editor {
  private readonly screen: Screen;
  private readonly history: History;
  private draft = new Draft();
  private undoable: Draft[] = [];
  private browser: Browser | undefined = undefined;
  private lastCut = '';

  constructor(private readonly session: Session) {
    this.screen = new Screen(session.vm.host.stdout, !process.env.NO_COLOR);
    this.history = new History(historyFile(process.env), (message) => session.complain(message));
  }

  read(): string | undefined {
    return this.session.vm.service(TerminalControl).withKeys(
      (mode) => {
        this.screen.write(PASTE_MARKS.on);
        this.screen.begin();
        try {
          return this.edit(mode);
        } finally {
          this.screen.write(PASTE_MARKS.off);
        }
      },
      // Whatever a script has set, Enter gives the LF that `io.readline` expects, and a thread's lines start at the left.
      (settings) => settings.turnOff('INLCR', 'IGNCR', 'ISTRIP').turnOn('ICRNL', 'OPOST', 'ONLCR'),
    );
  }

  /** More has arrived than anyone could have typed: it is a paste that the terminal did not mark. */
  private get isFlooded(): boolean {
    return this.session.input.peek(1) !== '';
  }

  private edit(mode: KeyMode | undefined): string | undefined {
    const { screen, session } = this;
    [this.draft, this.undoable] = [new Draft(), []];
    for (;;) {
      let key = this.nextKey(PROMPT, this.draft);
      if (key.name === 'search') key = this.search();
      const { draft } = this;
      if (key.name === 'closed' || (key.name === 'deleteOrLeave' && draft.text === '')) {
        screen.finish(PROMPT, draft);
        return undefined;
      }
      // What is still arriving would be echoed, and cut into lines of limited length, while the input runs.
      if (key.name === 'enter') session.input.gather(PASTE_SILENCE_MS);
      if (key.name === 'enter' && session.isWhole(draft.text)) {
        screen.finish(PROMPT, draft);
        this.history.add(draft.text);
        return draft.text;
      }
      const signal = key.name === 'unbound' ? mode?.signalOf(key.text) : undefined;
      if (signal) this.standingAside(() => mode?.send(signal));
      else if (key.name === 'undo') this.draft = this.undoable.pop() ?? draft;
      else this.change(this.edited(key));
    }
  }

  private nextKey(prompt: string, draft: Draft): Key {
    if (!this.isFlooded) this.screen.draw(prompt, draft);
    return readKey(this.session.input);
  }

  private change(draft: Draft): void {
    if (draft.text !== this.draft.text) this.undoable.push(this.draft);
    if (this.undoable.length > MAX_UNDOS) this.undoable.shift();
    this.draft = draft;
  }

  private edited({ name, text }: Key): Draft {
    const { draft } = this;
    switch (name) {
      case 'character':
        return this.isFlooded ? draft.inserting(text) : withCharacter(draft, text);
      case 'paste':
        return withPaste(draft, text);
      case 'enter':
      case 'newLine':
        return this.isFlooded ? draft.inserting('\n') : withIndentedLine(draft);
      case 'tab':
        if (this.isFlooded) return draft.inserting(text);
        return draft.lineBefore.trim() === '' ? draft.inserting(INDENT) : this.completed();
      case 'left':
        return draft.movedTo(draft.glyphLeft);
      case 'right':
        return draft.movedTo(draft.glyphRight);
      case 'wordLeft':
      case 'wordRight':
        return draft.movedTo(draft[name]);
      case 'home':
        return draft.movedTo(draft.lineStart);
      case 'end':
        return draft.movedTo(draft.lineEnd);
      case 'up':
        return this.movedVertically(draft.above, 1);
      case 'down':
        return this.movedVertically(draft.below, -1);
      case 'backspace':
        return draft.deletingTo(draft.glyphLeft);
      case 'delete':
      case 'deleteOrLeave':
        return draft.deletingTo(draft.glyphRight);
      case 'cutWordLeft':
        return this.cutTo(draft.wordLeft);
      case 'cutWordRight':
        return this.cutTo(draft.wordRight);
      case 'cutToStart':
        return this.cutTo(draft.lineStart);
      case 'cutToEnd':
        return this.cutTo(draft.cursor < draft.lineEnd ? draft.lineEnd : draft.glyphRight);
      case 'yank':
        return draft.inserting(this.lastCut);
      case 'clearScreen':
        this.screen.clear();
        return draft;
      case 'interrupt':
        this.screen.finish(PROMPT, draft, draft.text === '' ? '(Ctrl-D or .exit leaves)' : '^C');
        return new Draft();
      default:
        return draft;
    }
  }

  private cutTo(position: number): Draft {
    this.lastCut = this.draft.textTo(position) || this.lastCut;
    return this.draft.deletingTo(position);
  }

  /** Up and Down move within a block, unless it has only just been recalled. At its edges they go through the history. */
  private movedVertically(position: number | undefined, step: number): Draft {
    if (this.browser?.current !== this.draft) this.browser = new Browser(this.history.entries, this.draft);
    return position === undefined || this.browser.isRecalling ? this.browser.step(step) : this.draft.movedTo(position);
  }

  /** Adds what all the candidates agree on. If that is nothing, lists them. */
  private completed(): Draft {
    const { draft, screen } = this;
    const { stem, candidates } = complete(this.session, draft.before);
    const addition = candidates.length === 0 ? '' : commonPrefix(candidates).slice(stem.length);
    if (addition !== '' || candidates.length < 2) return draft.inserting(addition);
    const more = candidates.length > MAX_CANDIDATES ? `and ${candidates.length - MAX_CANDIDATES} more\n` : '';
    screen.finish(PROMPT, draft);
    screen.write(`${inColumns(candidates.slice(0, MAX_CANDIDATES).map(printable))}\n${more}`);
    return draft;
  }

  /** Gives the key that ended the search, which then does what it always does. */
  private search(): Key {
    const search = new Search(this.history.entries, this.draft);
    for (;;) {
      const key = this.nextKey(search.prompt, search.draft);
      if (key.name === 'character' || key.name === 'paste') search.type(key.text);
      else if (key.name === 'backspace') search.erase();
      else if (key.name === 'search') search.older();
      else {
        if (key.name !== 'cancel') this.change(search.draft);
        return key;
      }
    }
  }

  /** Leaves the screen fit for the shell, as after Ctrl-Z, until `action` returns. */
  private standingAside(action: () => void): void {
    this.screen.finish(PROMPT, this.draft);
    this.screen.write(PASTE_MARKS.off);
    action();
    this.screen.write(PASTE_MARKS.on);
    this.screen.begin();
  }
}
