import { Raised, raise } from '../../vm/exceptions';
import type { Vm } from '../../vm/vm';
import { HttpException } from './module';

/** What to throw for an `HttpException`. */
export function httpFailure(vm: Vm, message: string, hint?: string, type = HttpException): unknown {
  const raised = raise(vm, vm.construct(type, message));
  return raised instanceof Raised ? new Raised(raised.exception, raised.locate, false, hint) : raised;
}

/** A request that the server refuses by itself, with that status. */
export class BadRequest {
  constructor(
    readonly status: number,
    readonly reason: string,
  ) {}
}
