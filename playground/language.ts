// Colours and indentation for Blade. It only guesses, a line at a time; errors come from the real parser.

import { StreamLanguage, type StringStream } from '@codemirror/language';

const KEYWORDS =
  /^(and|as|assert|break|catch|class|continue|def|default|do|echo|else|for|if|import|in|iter|or|parent|raise|return|self|static|using|var|when|while)\b/;

/** What is open, the innermost last: a bracket, a quote, `${` or `/*`. */
type Open = string[];

function inComment(stream: StringStream, open: Open): string {
  if (stream.match('*/')) open.pop();
  else if (stream.match('/*')) open.push('/*');
  else stream.next();
  return 'comment';
}

function inString(stream: StringStream, open: Open, quote: string): string {
  if (stream.match('${')) {
    open.push('${');
    return 'keyword';
  }
  const character = stream.next();
  if (character === '\\') stream.next();
  else if (character === quote) open.pop();
  return 'string';
}

function inCode(stream: StringStream, open: Open): string | null {
  if (stream.match(/^#.*/)) return 'comment';
  if (stream.match(KEYWORDS) ?? stream.match(/^@\w*/)) return 'keyword';
  if (stream.match(/^((true|false|nil)\b|\d\w*(\.\d+([eE][+-]\d+)?)?)/)) return 'number';
  if (stream.match(/^\w+/)) return null;
  if (stream.match(/^(\/\*|['"{[(])/)) {
    open.push(stream.current());
    return { '/*': 'comment', "'": 'string', '"': 'string' }[stream.current()] ?? null;
  }
  if (stream.match(/^[}\])]/)) return open.pop() === '${' ? 'keyword' : null;
  stream.next();
  return null;
}

export const blade = StreamLanguage.define<{ open: Open }>({
  name: 'blade',
  startState: () => ({ open: [] }),
  token(stream, { open }) {
    const innermost = open.at(-1);
    if (innermost === '/*') return inComment(stream, open);
    return innermost === "'" || innermost === '"' ? inString(stream, open, innermost) : inCode(stream, open);
  },
  indent({ open }, line, { unit }) {
    // Brackets that open together, as in `each(@(x) {`, make one level.
    const levels = open.join('').replace(/\(+(?=[{[])/g, '').length;
    return /['"*]$/.test(open.at(-1) ?? '') ? null : unit * Math.max(0, levels - Number(/^[}\])]/.test(line)));
  },
  languageData: { commentTokens: { line: '#' }, indentOnInput: /^\s*[}\])]$/ },
});
