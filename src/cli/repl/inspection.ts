// Finds the value that half-typed code stands for, without running any of it.

import { isAny, nesting } from '../../lexer/half-typed';
import * as t from '../../lexer/tokens';
import { Fault } from '../../vm/errors';
import { MemberSite } from '../../vm/member-site';
import { getMember } from '../../vm/members';
import { Dict } from '../../vm/values/dict';
import { Range } from '../../vm/values/range';
import { isList, type Value } from '../../vm/values/value';
import type { Session } from './session';

/** Longer chains than anyone types are not followed, since each link is a recursion. */
const MAX_TOKENS = 500;

function memberOf({ vm }: Session, owner: Value, name: string): Value {
  try {
    return getMember(vm, new MemberSite({ name, viaSelf: false }), owner);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** Where the bracket that the last token closes was opened, or -1. */
function openerOf(tokens: readonly t.Token[]): number {
  let depth = 0;
  return tokens.findLastIndex((token) => (depth += nesting(token)) === 0);
}

function endsInOperand(tokens: readonly t.Token[]): boolean {
  return isAny(tokens.at(-1), t.Name, t.CloseParen, t.CloseBracket, t.CloseBrace, t.CloseQuote, t.Self);
}

function itemOf(container: Value, index: readonly t.Token[]): Value {
  const written = index.map(({ image }) => image).join('');
  const [, number, , text] = (/^(-?\d+)$|^(['"])([^\\]*)\2$/.exec(written) ?? []) as (string | undefined)[];
  if (container instanceof Dict) return container.get(text ?? Number(number));
  return number !== undefined && isList(container) ? container.at(Number(number)) : undefined;
}

/**
 * The value of the expression that the tokens end with: names, members and literal indexes are followed, and a literal
 * gives some value of its type. `undefined` where only running it would tell.
 */
export function valueAtEnd(session: Session, all: readonly t.Token[]): Value {
  const tokens = all.slice(-MAX_TOKENS);
  const last = tokens.at(-1);
  if (last === undefined) return undefined;
  if (isAny(last, t.Name)) {
    if (isAny(tokens.at(-2), t.Dot)) return memberOf(session, valueAtEnd(session, tokens.slice(0, -2)), last.image);
    return session.engine.main.get(last.image) ?? session.vm.builtins.global(last.image);
  }
  if (isAny(last, t.CloseQuote)) return '';
  if (isAny(last, t.CloseBrace)) return new Dict();
  const opener = nesting(last) < 0 ? openerOf(tokens) : -1;
  if (opener < 0) return undefined;
  const [before, inside] = [tokens.slice(0, opener), tokens.slice(opener + 1, -1)];
  if (isAny(last, t.CloseBracket)) return endsInOperand(before) ? itemOf(valueAtEnd(session, before), inside) : [];
  return !endsInOperand(before) && inside.length === 3 && isAny(inside[1], t.DotDot) ? new Range(0, 0) : undefined;
}
