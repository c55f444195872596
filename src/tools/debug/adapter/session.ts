// One session with an editor: its requests, and the events that the program causes.

import { resolve } from 'node:path';
import type { DebugProtocol as P } from '@vscode/debugprotocol';
import type { BladeOptions } from '../../../embed/options';
import { MAIN_IDENTITY } from '../../../threads/family';
import { STATUS } from '../../common/outcome';
import { Refusal, type Address, type Breakpoint } from '../messages';
import { Breakpoints } from './breakpoints';
import { CAPABILITIES, ERROR_FILTERS } from './capabilities';
import { Control, type Audience, type Stop } from './control';
import { Front, type Handler } from './front';
import { Inspection } from './inspection';
import { launchOf, type Launch } from './launch';
import { openDoor } from './link';
import { Paths } from './paths';
import { Program } from './program';
import { MAIN_THREAD, Roster } from './roster';

const ANY_DEPTH = Number.MAX_SAFE_INTEGER;

class Session implements Audience {
  /** What to add to our lines and columns, which count from 1. */
  private shift = { line: 0, column: 0 };
  private plan: { readonly launch: Launch; readonly address: Address | undefined } | undefined = undefined;
  private isLaunched = false;
  private isConfigured = false;
  private program: Program | undefined = undefined;
  private readonly paths = new Paths();
  private readonly breakpoints = new Breakpoints();
  private readonly roster = new Roster((reason, threadId) => this.front.tell('thread', { reason, threadId }));
  private readonly control = new Control(this.roster, this);
  private readonly inspection = new Inspection(this.roster, ({ file, line, column }) => {
    const source = this.paths.sourceOf(file);
    return source
      ? { source, line: line + this.shift.line, column: column + this.shift.column }
      : { line: 0, column: 0 };
  });

  private readonly handlers: Record<string, Handler> = {
    initialize: (args: P.InitializeRequestArguments) => this.initialize(args),
    launch: (args: object) => this.launch(args),
    setBreakpoints: (args: P.SetBreakpointsArguments) => this.setBreakpoints(args),
    setExceptionBreakpoints: ({ filters }: P.SetExceptionBreakpointsArguments) =>
      this.control.order({
        errors: ERROR_FILTERS.map(({ filter }) => filter).filter((name) => filters.includes(name)),
      }),
    configurationDone: () => this.configure(),
    threads: () => ({ threads: this.roster.all.map(({ id, name }) => ({ id, name })) }),
    pause: (args: P.PauseArguments) => this.pause(args),
    continue: () => this.resume(),
    stepIn: ({ threadId }: P.StepInArguments) => this.step(threadId, () => ANY_DEPTH),
    next: ({ threadId }: P.NextArguments) => this.step(threadId, (depth) => depth),
    stepOut: ({ threadId }: P.StepOutArguments) => this.step(threadId, (depth) => depth - 1),
    stackTrace: (args: P.StackTraceArguments) => this.inspection.stackTrace(args),
    scopes: (args: P.ScopesArguments) => this.inspection.scopes(args),
    variables: (args: P.VariablesArguments) => this.inspection.variables(args),
    setVariable: (args: P.SetVariableArguments) => this.inspection.setVariable(args),
    evaluate: (args: P.EvaluateArguments) => this.inspection.evaluate(args),
    exceptionInfo: (args: P.ExceptionInfoArguments) => this.exceptionInfo(args),
    terminate: () => (this.program ? this.program.kill() : this.front.tell('terminated')),
    disconnect: () => this.disconnect(),
  };
  readonly front = new Front(this.handlers, () => void this.disconnect());

  constructor(
    private readonly options: BladeOptions,
    private readonly finish: () => void,
  ) {}

  stopped({ threadId, cause }: Stop): void {
    const details =
      cause.reason === 'exception'
        ? { text: `${cause.failure.type}: ${cause.failure.message}` }
        : cause.reason === 'breakpoint' && { hitBreakpointIds: [...cause.ids] };
    this.front.tell('stopped', { reason: cause.reason, threadId, allThreadsStopped: true, ...details });
  }

  logged({ text, isError, breakpoint }: { text: string; isError: boolean; breakpoint: Breakpoint }): void {
    const place = { source: this.paths.sourceOf(breakpoint.file), line: breakpoint.line + this.shift.line };
    this.front.tell('output', { category: isError ? 'stderr' : 'console', output: `${text}\n`, ...place });
  }

  private initialize({
    pathFormat = 'path',
    linesStartAt1,
    columnsStartAt1,
  }: P.InitializeRequestArguments): P.Capabilities {
    if (pathFormat !== 'path') throw new Refusal("the only 'pathFormat' that is supported is 'path'");
    this.shift = { line: linesStartAt1 === false ? -1 : 0, column: columnsStartAt1 === false ? -1 : 0 };
    setImmediate(() => this.front.tell('initialized'));
    return CAPABILITIES;
  }

  private async launch(attributes: object): Promise<void> {
    if (this.isLaunched) throw new Refusal('a session has only one launch');
    const launch = launchOf(attributes);
    this.isLaunched = true;
    for (const path of [launch.cwd, launch.program]) this.paths.note(path);
    this.plan = { launch, address: launch.noDebug ? undefined : await openDoor(this.control) };
    this.startIfReady();
  }

  private configure(): void {
    this.isConfigured = true;
    this.startIfReady();
  }

  /** The launch and the end of the configuration may come in either order. */
  private startIfReady(): void {
    const { plan, front } = this;
    if (plan === undefined || !this.isConfigured) return;
    const { launch, address } = plan;
    this.plan = undefined;
    const job = { program: launch.program, options: { ...this.options, args: launch.args }, address };
    this.program = new Program(job, launch, (category, output) => front.tell('output', { category, output }));
    void this.program.ended.then((exitCode) => {
      front.tell('exited', { exitCode });
      front.tell('terminated');
    });
    const { pid } = this.program;
    if (pid === undefined) return;
    front.tell('process', { name: launch.program, systemProcessId: pid, startMethod: 'launch' });
    if (address !== undefined) this.roster.pid = pid;
    if (launch.stopOnEntry) this.control.stopAtEntry({ pid, identity: MAIN_IDENTITY, deepest: ANY_DEPTH, depth: 0 });
  }

  private setBreakpoints({
    source,
    breakpoints,
    lines = [],
  }: P.SetBreakpointsArguments): P.SetBreakpointsResponse['body'] {
    if (typeof source.path !== 'string') throw new Refusal('a breakpoint needs a file that has been saved');
    const [path, { shift }] = [resolve(source.path), this];
    const wanted = breakpoints ?? lines.map((line) => ({ line }));
    this.paths.note(path);
    const outcomes = this.breakpoints.set(
      path,
      wanted.map((given) => ({ ...given, line: given.line - shift.line })),
    );
    this.control.order({ breakpoints: this.breakpoints.all });
    return { breakpoints: outcomes.map((outcome) => ({ ...outcome, source, line: outcome.line + shift.line })) };
  }

  private pause({ threadId }: P.PauseArguments): void {
    if (this.roster.pid === undefined) throw new Refusal('no program is being debugged');
    this.control.pause(this.roster.all.some(({ id }) => id === threadId) ? threadId : MAIN_THREAD);
  }

  private resume(): P.ContinueResponse['body'] {
    this.control.resume();
    this.inspection.forget();
    return { allThreadsContinued: true };
  }

  private async step(threadId: number, deepestFrom: (depth: number) => number): Promise<void> {
    const { pid, identity } = this.roster.find(threadId);
    const depth = await this.inspection.depthOf(threadId);
    this.control.resume({ pid, identity, depth, deepest: deepestFrom(depth) });
    this.inspection.forget();
  }

  private exceptionInfo({ threadId }: P.ExceptionInfoArguments): P.ExceptionInfoResponse['body'] {
    const { type, message, hint, stacktrace, isUncaught } = this.control.failureOf(threadId);
    return {
      exceptionId: type,
      description: hint === undefined ? message : `${message} (${hint})`,
      breakMode: isUncaught ? 'unhandled' : 'always',
      details: { message, typeName: type, stackTrace: stacktrace },
    };
  }

  private async disconnect(): Promise<void> {
    this.plan = undefined;
    this.program?.kill();
    await this.program?.ended;
    // The response goes first.
    setImmediate(() => process.stdout.write('', this.finish));
  }
}

/** Until the editor disconnects or goes away. */
export function serve(options: BladeOptions): Promise<number> {
  return new Promise((finish) => {
    new Session(options, () => finish(STATUS.success)).front.start(process.stdin, process.stdout);
  });
}
