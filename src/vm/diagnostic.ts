// An error that nothing caught, as plain data, and the one printer of it.

import { excerpt, SourceError, type Excerpt, type Place } from '../lexer/source';
import { ERROR_CLASSES } from './errors';
import { toRaised } from './exceptions';
import { lateHint } from './hints/late';
import { foldRepeats } from './stack';
import { display } from './values/display';
import type { Vm } from './vm';

export interface Diagnostic {
  /** The class of the exception, or `SyntaxError`. */
  readonly type: string;
  readonly message: string;
  /** What stands before the message, in C Blade's words. */
  readonly heading: string;
  readonly stacktrace: string;
  readonly hint?: string;
  readonly file?: string;
  readonly excerpt?: Excerpt;
  /** More text could still make the program valid. */
  readonly incomplete?: boolean;
}

const QUOTED_TOKEN_LENGTH = 30;
/** On each side of the mark. Generated code can have lines of megabytes. */
const SHOWN_LENGTH = 100;

function located(place: Place | undefined): Pick<Diagnostic, 'file' | 'excerpt'> {
  return place ? { file: place.source.file, excerpt: excerpt(place) } : {};
}

export function diagnoseSource({ message, place, details }: SourceError): Diagnostic {
  const { source, span } = place;
  const [token] = source.text.slice(span.start, Math.min(span.end, span.start + QUOTED_TOKEN_LENGTH)).split('\n');
  const where = token !== '' ? ` at '${token.toWellFormed()}'` : details.incomplete ? ' at end' : '';
  return {
    type: 'SyntaxError',
    message,
    heading: `SyntaxError${where}`,
    stacktrace: '',
    ...details,
    ...located(place),
  };
}

/** Must run before anything else changes the call stack. A Halt is thrown on. */
export function diagnose(vm: Vm, error: unknown): Diagnostic {
  if (error instanceof SourceError) return diagnoseSource(error);
  const { exception, locate, isAssertion, hint } = toRaised(vm, error);
  const [type, message, place] = [exception.class.name, display(exception.$message ?? ''), locate()];
  const given = typeof hint === 'function' ? hint() : hint;
  // No habit ends in a plain Exception, and a full stack or heap, which do, leave no room to load the hints.
  const mayBeHabit = place !== undefined && ERROR_CLASSES.some((name) => name === type);
  return {
    type,
    message,
    heading: isAssertion ? 'Illegal State' : `Unhandled ${type}`,
    stacktrace: display(exception.$stacktrace ?? ''),
    hint: mayBeHabit ? (lateHint('hintForFailure', message, place, given)() ?? given) : given,
    ...located(place),
  };
}

/** An exception's message may itself be too deep or too long to show. */
export function diagnoseAnything(vm: Vm, error: unknown): Diagnostic {
  try {
    return diagnose(vm, error);
  } catch (unprintable) {
    return diagnose(vm, unprintable);
  }
}

const WIDE_CHARACTER = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60\u{1f300}-\u{1faff}]/u;

/** As many of `fill` as the text takes columns. Tabs stay, so that they line up however wide they are. */
function under(text: string, fill: string): string {
  return text.replace(/./gsu, (char) =>
    char === '\t' && fill === ' ' ? char : fill.repeat(WIDE_CHARACTER.test(char) ? 2 : 1),
  );
}

export function snippet({ line, before, marked, after }: Excerpt, hint: string | undefined): string[] {
  const lead = before.length > SHOWN_LENGTH ? `...${before.slice(-SHOWN_LENGTH)}` : before;
  const shown = marked.slice(0, SHOWN_LENGTH);
  const rest = marked.slice(SHOWN_LENGTH) + after;
  const tail = rest.length > SHOWN_LENGTH ? `${rest.slice(0, SHOWN_LENGTH)}...` : rest;
  const carets = under(lead, ' ') + (under(shown, '^') || '^');
  return [
    `  ${line} | ${lead}${shown}${tail}`.toWellFormed(),
    `  ${under(String(line), ' ')} | ${carets}${hint === undefined ? '' : ` ${hint}`}`,
  ];
}

/** `brief` leaves out the source line of a run-time error, for the REPL, where the user has just typed it. */
export function formatDiagnostic(diagnostic: Diagnostic, { brief = false } = {}): string {
  const { heading, message, stacktrace, file, excerpt: shown, hint } = diagnostic;
  const isSyntax = diagnostic.type === 'SyntaxError' && stacktrace === '';
  const lines = [message === '' ? heading : `${heading}: ${message}`];
  if (stacktrace !== '') lines.push('  StackTrace:', foldRepeats(stacktrace));
  else if (shown) lines.push(`  ${file ?? ''}:${shown.line}:${shown.column}`);
  if (shown && (isSyntax || !brief)) lines.push(...snippet(shown, hint));
  else if (hint !== undefined) lines.push(`  ${hint}`);
  return `${lines.join('\n')}\n`;
}
