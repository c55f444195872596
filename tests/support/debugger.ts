// An editor for the built `blade --debug`.

import { afterAll } from '@jest/globals';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import type { DebugProtocol as P } from '@vscode/debugprotocol';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { BLADE, ENV, NODE } from './command';
import { scratch } from './scratch';

/** A line is given by its number, or by the name in a comment on it, such as `# top`. */
type Wanted = string | number | (Omit<P.SourceBreakpoint, 'line'> & { line: string | number });

const editors: Editor[] = [];

afterAll(() => editors.forEach(({ adapter }) => adapter.kill('SIGKILL')));

export class Editor extends DebugClient {
  readonly adapter = spawn(NODE, [BLADE, '--debug'], { env: ENV });
  readonly closed = once(this.adapter, 'close');
  readonly events: P.Event[] = [];
  readonly folder: string;
  threadId = 1;
  private readonly taken = new Set<P.Event>();

  constructor(files: string | Record<string, string>) {
    super('', '', 'blade');
    editors.push(this);
    this.folder = scratch(typeof files === 'string' ? { 'main.b': files } : files);
    this.connect(this.adapter.stdout, this.adapter.stdin);
    for (const name of ['initialized', 'process', 'thread', 'stopped', 'output', 'exited', 'terminated']) {
      this.on(name, (event: P.Event) => {
        this.events.push(event);
        this.emit('news');
      });
    }
  }

  path(file = 'main.b') {
    return path.join(this.folder, file);
  }

  /** Goes through the start as VS Code does. */
  async begin(breakpoints: Wanted[] = [], attributes: object = {}, file = 'main.b') {
    await this.initializeRequest();
    await this.next('initialized');
    const launched = this.launchRequest({ program: this.path(), ...attributes } as P.LaunchRequestArguments);
    const set = await this.breakAt(breakpoints, file);
    await Promise.all([launched, this.configurationDoneRequest()]);
    return set;
  }

  async breakAt(wanted: Wanted[], file = 'main.b') {
    const lineOf = (line: string | number) => {
      if (typeof line === 'number') return line;
      const lines = fs.readFileSync(this.path(file), 'utf8').split('\n');
      return 1 + lines.findIndex((text) => text.endsWith(`# ${line}`));
    };
    const breakpoints = wanted
      .map((given) => (typeof given === 'object' ? given : { line: given }))
      .map((given) => ({ ...given, line: lineOf(given.line) }));
    return (await this.setBreakpointsRequest({ source: { path: this.path(file) }, breakpoints })).body.breakpoints;
  }

  /** The first event with one of the names that has not been taken yet. */
  async next(...names: string[]) {
    for (;;) {
      const event = this.events.find((known) => names.includes(known.event) && !this.taken.has(known));
      if (event !== undefined) return (this.taken.add(event), event);
      await once(this, 'news');
    }
  }

  output(category?: string) {
    const events = this.events.filter(
      ({ event, body }) => event === 'output' && body.category === (category ?? body.category),
    );
    return events.map(({ body }) => body.output).join('');
  }

  async printed(text: string) {
    while (!this.output().includes(text)) await once(this, 'news');
  }

  /** Waits for a stop, and gives it as `reason function:line`. */
  async stopped() {
    const { event, body } = await this.next('stopped', 'exited');
    if (event === 'exited') throw new Error(`the program ended with ${body.exitCode}: ${this.output()}`);
    this.threadId = body.threadId;
    return `${body.reason} ${(await this.stack())[0]}`;
  }

  async exited() {
    const { event, body } = await this.next('stopped', 'exited');
    if (event === 'stopped') throw new Error(`the program stopped for a ${body.reason}`);
    await this.next('terminated');
    return body.exitCode as number;
  }

  async go(command: 'continue' | 'next' | 'stepIn' | 'stepOut' | 'pause') {
    await this.send(command, { threadId: this.threadId });
    return this.stopped();
  }

  async finish() {
    await this.continueRequest({ threadId: this.threadId });
    return this.exited();
  }

  async frames(threadId = this.threadId) {
    return (await this.stackTraceRequest({ threadId })).body.stackFrames;
  }

  async stack(threadId?: number) {
    return (await this.frames(threadId)).map(({ name, line }) => `${name}:${line}`);
  }

  async threads() {
    return (await this.threadsRequest()).body.threads;
  }

  async scopes(level = 0, threadId?: number) {
    const { scopes } = (await this.scopesRequest({ frameId: (await this.frames(threadId))[level].id })).body;
    return Object.fromEntries(scopes.map(({ name, variablesReference }) => [name, variablesReference]));
  }

  async unfold(variablesReference: number, page: Partial<P.VariablesArguments> = {}) {
    const { variables } = (await this.variablesRequest({ variablesReference, ...page })).body;
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async variables(scope = 'Local', level = 0, threadId?: number) {
    return this.unfold((await this.scopes(level, threadId))[scope]);
  }

  async evaluated(expression: string, level = 0, threadId?: number) {
    const frameId = (await this.frames(threadId))[level].id;
    return (await this.evaluateRequest({ expression, frameId, context: 'repl' })).body;
  }

  /** Gives the result, or the complaint. */
  value(expression: string, level = 0, threadId?: number) {
    return this.evaluated(expression, level, threadId).then(
      ({ result }) => result,
      (error: Error) => error.message,
    );
  }

  async leave() {
    await this.disconnectRequest({});
    return (await this.closed)[0] as number;
  }
}

/** Runs the program to its first stop. */
export async function stoppedAt(files: string | Record<string, string>, breakpoints: Wanted[], attributes?: object) {
  const editor = new Editor(files);
  await editor.begin(breakpoints, attributes);
  await editor.stopped();
  return editor;
}
