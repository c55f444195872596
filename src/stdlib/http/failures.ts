import type { Vm } from '../../vm/vm';
import { exceptionOf } from '../../system/raising';
import { HttpException } from './module';

/** What to throw for an `HttpException`. */
export function httpFailure(vm: Vm, message: string, hint?: string): unknown {
  return exceptionOf(vm, HttpException, message, hint);
}

/** A request that the server refuses by itself, with that status. */
export class BadRequest {
  constructor(
    readonly status: number,
    readonly reason: string,
  ) {}
}
