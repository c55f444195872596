// The parameters of the call that the cursor is in.

import type { ParameterInformation, SignatureHelp } from 'vscode-languageserver';
import { isAny, nesting } from '../../lexer/half-typed';
import { spanOf } from '../../lexer/tokenize';
import * as t from '../../lexer/tokens';
import type { Shape } from '../analysis/shape';
import { isAt, type SiteOf } from '../analysis/tree';
import { meaningsAt } from './candidates';
import type { Cursor } from './cursor';
import { signatureOf } from './descriptions';

/** It goes by the tokens, since the tree cannot tell where a call that is not closed yet will end. */
function callAround({ file, offset }: Cursor): { call: SiteOf<'call'>; commas: number } | undefined {
  const { tokens, sites } = file;
  let [depth, commas] = [0, 0];
  for (let index = file.tokensBefore(offset) - 1; index > 0; index--) {
    const [previous, token] = [tokens[index - 1], tokens[index]];
    if (depth === 0 && isAny(token, t.Comma)) commas++;
    if ((depth -= nesting(token)) >= 0) continue;
    const isBlock = isAny(token, t.OpenBrace) && !isAny(previous, t.OpenParen, t.OpenBracket, t.Comma, t.Colon);
    if (isBlock) return undefined;
    const { end } = spanOf(previous);
    const calls = isAny(token, t.OpenParen) ? sites.filter((site) => isAt(site, 'call')) : [];
    const call = calls.find(({ node }) => node.callee.end === end);
    if (call) return { call, commas };
    [depth, commas] = [0, 0];
  }
  return undefined;
}

/** For a method of an unknown object, the first that has the name. */
function guess(cursor: Cursor, { node: { callee } }: SiteOf<'call'>): Shape | undefined {
  return callee.kind === 'member'
    ? cursor.inference.shapeOfMeaning(meaningsAt({ ...cursor, offset: callee.end }).at(0))
    : undefined;
}

export function signatureHelp(cursor: Cursor): SignatureHelp | null {
  const { file, inference } = cursor;
  const found = callAround(cursor);
  const signature = found && signatureOf(inference, inference.calleeAt(file, found.call) ?? guess(cursor, found.call));
  if (found === undefined || signature === undefined) return null;
  const { name, params, variadic, doc } = signature;
  let start = name.length + '('.length;
  const parameters = params.map((param): ParameterInformation => {
    const label: [number, number] = [start, start + param.length];
    start += param.length + ', '.length;
    return { label };
  });
  const label = `${name}(${params.join(', ')})`;
  return {
    signatures: [{ label, parameters, documentation: { kind: 'markdown', value: doc.toWellFormed() } }],
    activeSignature: 0,
    activeParameter: variadic ? Math.min(found.commas, params.length - 1) : found.commas,
  };
}
