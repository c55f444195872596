// The protocol's side of a session: each request goes to its handler, and gets one response whatever happens.

import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol as P } from '@vscode/debugprotocol';
import { complain } from '../../common/outcome';
import { Refusal } from '../messages';

/** Gives the body of the response. */
export type Handler = (args: never) => unknown;

interface Bodies {
  initialized: undefined;
  process: P.ProcessEvent['body'];
  thread: P.ThreadEvent['body'];
  stopped: P.StoppedEvent['body'];
  output: P.OutputEvent['body'];
  exited: P.ExitedEvent['body'];
  terminated: undefined;
}

/** The types of the arguments that a request cannot do without. */
const REQUIRED: Readonly<Record<string, Readonly<Record<string, string>> | undefined>> = {
  setBreakpoints: { source: 'object' },
  setExceptionBreakpoints: { filters: 'object' },
  ...Object.fromEntries(
    ['next', 'stepIn', 'stepOut', 'stackTrace', 'exceptionInfo'].map((command) => [command, { threadId: 'number' }]),
  ),
  scopes: { frameId: 'number' },
  variables: { variablesReference: 'number' },
  setVariable: { variablesReference: 'number', name: 'string', value: 'string' },
  evaluate: { expression: 'string' },
};

/** The failures of these are shown where the user has typed, and need no pop-up. */
const QUIET = ['evaluate', 'variables', 'scopes', 'stackTrace'];

export class Front extends DebugSession {
  constructor(
    private readonly handlers: Readonly<Record<string, Handler>>,
    private readonly close: () => void,
  ) {
    super();
    // The library would end the session for one message that is not JSON.
    this.removeAllListeners('error').on('error', ({ body }: P.Event) => complain(`blade: ${String(body)}\n`));
    process.stdout.on('error', close);
    process.stdin.on('end', close);
  }

  override shutdown(): void {
    this.close();
  }

  tell<Name extends keyof Bodies>(event: Name, body?: Bodies[Name]): void {
    this.sendEvent(new Event(event, body));
  }

  protected override dispatchRequest(request: P.Request): void {
    void this.respond(request);
  }

  private async respond(request: P.Request): Promise<void> {
    const response: P.Response = new Response(request);
    try {
      response.body = await this.handle(request);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      // The text is a variable, since braces in a format have a meaning.
      const showUser = !QUIET.includes(request.command);
      const body = { error: { id: 1, format: '{_message}', variables: { _message: message }, showUser } };
      Object.assign(response, { success: false, message, body });
    }
    this.sendResponse(response);
  }

  private handle({ command, arguments: given }: P.Request): unknown {
    if (!Object.hasOwn(this.handlers, command)) throw new Refusal(`the request '${command}' is not supported`);
    const args = (given ?? {}) as Record<string, unknown>;
    for (const [name, type] of Object.entries(REQUIRED[command] ?? {}))
      if (typeof args[name] !== type || args[name] === null)
        throw new Refusal(`'${command}' needs the argument '${name}'`);
    return this.handlers[command](args as never);
  }
}
