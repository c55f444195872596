// Turns what a terminal sends into key presses.

import type { StandardInput } from '../../../system/streams/standard-input';

export const PASTE_MARKS = { on: '\x1b[?2004h', off: '\x1b[?2004l' };

const ESCAPE = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
/** The bytes of one key come together. After this long, Escape was pressed by itself. */
const SEQUENCE_GAP_MS = 50;

const control = (letter: string): string => String.fromCharCode(letter.charCodeAt(0) & 0x1f);
const alt = (key: string): string => ESCAPE + key;
/** A terminal sends a cursor key in one of two ways, depending on its mode. */
const cursorKey = (letter: string): string[] => [`\x1b[${letter}`, `\x1bO${letter}`];
const withAltOrControl = (letter: string): string[] => [
  `\x1b[1;3${letter}`,
  `\x1b[1;5${letter}`,
  alt(`\x1b[${letter}`),
];

const BINDINGS = {
  enter: ['\n', '\r'],
  newLine: [alt('\n'), alt('\r')],
  tab: ['\t'],
  left: [control('b'), ...cursorKey('D')],
  right: [control('f'), ...cursorKey('C')],
  up: [control('p'), ...cursorKey('A')],
  down: [control('n'), ...cursorKey('B')],
  wordLeft: [alt('b'), ...withAltOrControl('D')],
  wordRight: [alt('f'), ...withAltOrControl('C')],
  home: [control('a'), ...cursorKey('H'), '\x1b[1~', '\x1b[7~'],
  end: [control('e'), ...cursorKey('F'), '\x1b[4~', '\x1b[8~'],
  backspace: ['\x7f', '\b'],
  delete: ['\x1b[3~'],
  deleteOrLeave: [control('d')],
  cutWordLeft: [control('w'), alt('\x7f')],
  cutWordRight: [alt('d')],
  cutToStart: [control('u')],
  cutToEnd: [control('k')],
  yank: [control('y')],
  undo: [control('_')],
  search: [control('r')],
  clearScreen: [control('l')],
  interrupt: [control('c')],
  cancel: [control('g'), ESCAPE],
  closed: [''],
} as const;

export interface Key {
  readonly name: keyof typeof BINDINGS | 'character' | 'paste' | 'unbound';
  /** What the terminal sent. */
  readonly text: string;
}

const NAMES = new Map(
  Object.entries(BINDINGS).flatMap(([name, texts]) => texts.map((text) => [text, name as Key['name']] as const)),
);

function readSequence(input: StandardInput): string {
  const next = (): string => (input.peek(1, SEQUENCE_GAP_MS) === '' ? '' : input.readCharacters(1));
  let last = next();
  let sequence = ESCAPE + last;
  if (last === ESCAPE) sequence += last = next();
  if (last !== '[' && last !== 'O') return sequence;
  do sequence += last = next();
  while (/[ -?]/.test(last));
  return sequence;
}

function readPaste(input: StandardInput): string {
  let text = '';
  for (let character; (character = input.readCharacters(1)) !== '';) {
    const piece = character === ESCAPE ? readSequence(input) : character;
    if (piece.endsWith(PASTE_END)) break;
    text += piece;
  }
  return text;
}

export function readKey(input: StandardInput): Key {
  const first = input.readCharacters(1);
  const text = first === ESCAPE ? readSequence(input) : first;
  if (text === PASTE_START) return { name: 'paste', text: readPaste(input) };
  return { name: NAMES.get(text) ?? (/^\p{Cc}/u.test(text) ? 'unbound' : 'character'), text };
}
