// Looking into a stopped program. The editor's numbers for frames and values are traded for those of the right VM.

import type { DebugProtocol as P } from '@vscode/debugprotocol';
import { EVALUATION_SECONDS, Refusal, type Call, type CallKey, type Page, type Questions } from '../messages';
import { Silence, type Link } from './link';
import { MAIN_THREAD, type Roster } from './roster';

/** A VM may have an evaluation to finish first. */
const PATIENCE_MS = 3000 * EVALUATION_SECONDS;
/** For one that is known to be inside a native call, which may have returned by now. */
const PATIENCE_IF_STUCK_MS = 2000;

/** Unlike the library's, it never gives a number twice, so a late request cannot get another's answer. */
class Handles<T> {
  private readonly known = new Map<number, readonly [Link, T]>();
  private last = 0;

  constructor(private readonly noun: string) {}

  create(link: Link, item: T): number {
    this.known.set(++this.last, [link, item]);
    return this.last;
  }

  get(handle: number): readonly [Link, T] {
    const found = this.known.get(handle);
    if (found === undefined) throw new Refusal(`there is no ${this.noun} ${handle}; the program may have moved on`);
    return found;
  }

  clear(): void {
    this.known.clear();
  }
}

function ask<Name extends keyof Questions>(
  link: Link,
  name: Name,
  ...args: Parameters<Questions[Name]>
): Promise<ReturnType<Questions[Name]>> {
  return link.ask(link.isStuck ? PATIENCE_IF_STUCK_MS : PATIENCE_MS, name, ...args);
}

/** In the protocol, a count of 0 means all. */
const pageOf = (start = 0, count = 0): Page => ({ start: Math.max(0, start), count: count > 0 ? count : undefined });

export class Inspection {
  private readonly frames = new Handles<CallKey>('frame');
  private readonly values = new Handles<number>('value');

  constructor(
    private readonly roster: Roster,
    private readonly placeOf: (call: Call) => Pick<P.StackFrame, 'source' | 'line' | 'column'>,
  ) {}

  forget(): void {
    this.frames.clear();
    this.values.clear();
  }

  async depthOf(threadId: number): Promise<number> {
    const { link, identity } = this.roster.find(threadId);
    return (await ask(link, 'calls', identity, { count: 0 })).total;
  }

  async stackTrace({ threadId, startFrame, levels }: P.StackTraceArguments): Promise<P.StackTraceResponse['body']> {
    const { link, identity } = this.roster.find(threadId);
    const idOf = (depth: number): number => this.frames.create(link, { identity, depth });
    try {
      const { calls, total } = await ask(link, 'calls', identity, pageOf(startFrame, levels));
      const stackFrames = calls.map((call) => ({ id: idOf(call.depth), name: call.name, ...this.placeOf(call) }));
      return { stackFrames, totalFrames: total };
    } catch (error) {
      if (!(error instanceof Silence)) throw error;
      const label = { id: idOf(0), name: 'in a native call', line: 0, column: 0, presentationHint: 'label' } as const;
      return { stackFrames: startFrame ? [] : [label], totalFrames: 1 };
    }
  }

  async scopes({ frameId }: P.ScopesArguments): Promise<P.ScopesResponse['body']> {
    const [link, call] = this.frames.get(frameId);
    const scopes = (await ask(link, 'scopes', call)).map((scope) => ({
      ...this.traded(link, scope),
      presentationHint: scope.name === 'Local' ? 'locals' : undefined,
      expensive: false,
    }));
    return { scopes };
  }

  async variables({
    variablesReference,
    filter,
    start,
    count,
  }: P.VariablesArguments): Promise<P.VariablesResponse['body']> {
    const [link, reference] = this.values.get(variablesReference);
    const variables = await ask(link, 'variables', reference, { filter, ...pageOf(start, count) });
    return { variables: variables.map((variable) => this.traded(link, variable)) };
  }

  async setVariable({
    variablesReference,
    name,
    value,
  }: P.SetVariableArguments): Promise<P.SetVariableResponse['body']> {
    const [link, reference] = this.values.get(variablesReference);
    return this.traded(link, await ask(link, 'assign', reference, name, value));
  }

  /** Without a frame, the code sees the variables of the main script. */
  async evaluate({ frameId, expression }: P.EvaluateArguments): Promise<P.EvaluateResponse['body']> {
    const [link, call] = frameId === undefined ? this.topLevel : this.frames.get(frameId);
    const { value, ...rest } = this.traded(link, await ask(link, 'evaluate', call, expression));
    return { result: value, ...rest };
  }

  private get topLevel(): [Link, CallKey] {
    const main = this.roster.all.find(({ id }) => id === MAIN_THREAD);
    if (main === undefined) throw new Refusal('no program is being debugged');
    return [main.link, { identity: main.identity, depth: 0 }];
  }

  private traded<T extends { readonly variablesReference: number }>(link: Link, shown: T): T {
    const { variablesReference } = shown;
    return { ...shown, variablesReference: variablesReference && this.values.create(link, variablesReference) };
  }
}
