import { Fault } from '../../vm/errors';
import { checkHasValues, checkSupported, ctype, type CType, type TypeValue } from './types';

/** What koffi can pass. */
const MAX_PARAMS = 32;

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
  const isVoid = params.length === 1 && params[0].type.kind === 'void';
  return { result: checkSupported(result.type), params: isVoid ? [] : params.map(({ type }) => checkHasValues(type)) };
}
