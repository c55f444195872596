import { Fault } from '../../vm/errors';
import { checkHasValues, checkSupported, ctype, type CType, type TypeValue } from './types';

/** What koffi can pass, on a stack of its own. */
const MAX_PARAMS = 64;
const MAX_PARAM_BYTES = 1 << 17;

export interface Signature {
  readonly result: CType;
  readonly params: readonly CType[];
}

/** The parameters by which a program gives a signature. */
export const SIGNATURE = [
  ctype('return_type').refusing('invalid return type', 'ValueError'),
  ctype('types').refusing('invalid parameter type: $type given', 'ValueError').rest(),
] as const;

/** As in C, a lone `void` stands for no parameters. */
export function signatureOf(result: TypeValue, params: readonly TypeValue[]): Signature {
  if (params.length > MAX_PARAMS)
    throw new Fault('RangeError', `a C function may have at most ${MAX_PARAMS} parameters`);
  if (params.reduce((size, { type }) => size + type.size, 0) > MAX_PARAM_BYTES)
    throw new Fault('RangeError', `the parameters of a C function may take at most ${MAX_PARAM_BYTES} bytes`);
  const isVoid = params.length === 1 && params[0].type.kind === 'void';
  return { result: checkSupported(result.type), params: isVoid ? [] : params.map(({ type }) => checkHasValues(type)) };
}
