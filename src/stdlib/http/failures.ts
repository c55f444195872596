import type { Vm } from '../../vm/vm';
import { exceptionOf } from '../../vm/declare/raising';
import { HttpException } from './module';

/** What to throw for an `HttpException`. */
export function httpFailure(vm: Vm, message: string, hint?: string): unknown {
  return exceptionOf(vm, HttpException, message, hint);
}

export function listeningFailure(vm: Vm, { host, port }: { host: string; port: number }, message: string): unknown {
  return httpFailure(vm, message, `the server was to listen on ${host}:${port}`);
}

/** A request that the server refuses by itself, with that status. */
export class BadRequest {
  constructor(
    readonly status: number,
    readonly reason: string,
  ) {}
}
