// The loop of `listen`: takes the worker's events in order and runs the program's functions for each.

import { diagnose, formatDiagnostic } from '../../../vm/diagnostic';
import { toRaised } from '../../../vm/exceptions';
import { edit, type Instance } from '../../../vm/values/class';
import { Dict } from '../../../vm/values/dict';
import { textOfBytes } from '../../../vm/values/text';
import type { Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { BadRequest } from '../failures';
import { addHeader } from '../headers';
import { storeIncoming } from '../incoming';
import { CurlRequest, HttpConnection, HttpRequest, HttpResponse } from '../module';
import { STATUS } from '../status';
import { addressesOf } from './connection';
import type { Front } from './front';
import type { FileSpan, Reply, RequestEvent, ServerEvent } from './messages';
import { replyOf } from './reply';
import { answerPlainly, listenersOf, route, type Occasion } from './routing';

/** While no request comes, how often to look for another thread's `close()`. */
const IDLE_SYNC_MS = 100;
const NO_BODY = new Uint8Array(0);
const NOT_ASCII = /[\x80-\xff]/;

/** Node gives a character for each byte. */
function textOf(bytewise: string): string {
  return NOT_ASCII.test(bytewise) ? textOfBytes(Buffer.from(bytewise, 'latin1')) : bytewise;
}

export class Serving {
  private readonly clients = new Map<number, Instance>();
  private synchronizedAt = 0;

  constructor(
    private readonly vm: Vm,
    private readonly server: Instance,
    private readonly front: Front,
  ) {}

  private get isListening(): boolean {
    return this.server.$_is_listening === true && this.front.opening?.socket.$is_closed !== true;
  }

  private get isCurl(): boolean {
    return this.server.$_is_curl === true;
  }

  run(): void {
    const { vm, front } = this;
    while (this.isListening) {
      vm.flush();
      const events = front.receive();
      vm.host.poll?.();
      for (const event of events) this.take(event);
      if (performance.now() - this.synchronizedAt < IDLE_SYNC_MS) continue;
      vm.synchronize();
      this.synchronizedAt = performance.now();
    }
    for (const id of this.clients.keys()) this.disconnect(id);
  }

  private take(event: ServerEvent): void {
    if (!this.isListening) return;
    if (event[0] === 'request') this.respond(event);
    else if (event[0] === 'connect') this.connect(event[1], event[2], event[3]);
    else if (event[0] === 'disconnect') this.disconnect(event[1]);
    else if (event[0] === 'failed') throw this.front.failure(event[1], event[2]);
  }

  private connect(id: number, address: string, port: number): void {
    const client = this.vm.builtins.blankInstance(HttpConnection);
    edit(client).$host = address;
    edit(client).$port = port;
    this.clients.set(id, client);
    // A listener that fails may have been meant to keep this client out.
    const isWelcome = this.notify('connect', client, client);
    if (!isWelcome || client.$is_closed === true) this.drop(id);
  }

  private drop(id: number): void {
    this.front.send(['drop', id]);
    this.disconnect(id);
  }

  private disconnect(id: number): void {
    const client = this.clients.get(id);
    if (client === undefined) return;
    this.clients.delete(id);
    this.notify('disconnect', client, this.isCurl ? this.vm.invoke(client, 'info') : client);
    edit(client).$is_connected = false;
    edit(client).$is_closed = true;
  }

  private respond(event: RequestEvent): void {
    const { vm } = this;
    const [, connection, id, method] = event;
    const client = this.clients.get(connection);
    if (client === undefined) return this.front.send(['reply', id, STATUS.FORBIDDEN, [], '']);
    let response = vm.construct(HttpResponse);
    let reply: Reply | undefined;
    this.guard(client, () => {
      vm.synchronize();
      const made = replyOf(vm, id, method, response, this.answer(event, client, response));
      vm.synchronize();
      reply = made;
    });
    if (reply === undefined) {
      response = vm.construct(HttpResponse);
      answerPlainly(vm, response, STATUS.INTERNAL_SERVER_ERROR, 'Internal Server Error.');
      reply = replyOf(vm, id, method, response);
    }
    if (client.$is_closed === true) this.drop(connection);
    const body = reply[4];
    this.front.send(reply, body instanceof Uint8Array ? (body.buffer as ArrayBuffer) : undefined);
    this.notify('reply', client, response);
  }

  private answer(event: RequestEvent, client: Instance, response: Instance): FileSpan | undefined {
    const [, , , method, target, version, namesAndValues, body = NO_BODY] = event;
    const request = this.vm.builtins.blankInstance(this.isCurl ? CurlRequest : HttpRequest);
    const headers = new Dict();
    const names: string[] = [];
    for (let at = 0; at < namesAndValues.length; at += 2) {
      names.push(namesAndValues[at]);
      addHeader(headers, namesAndValues[at].toLowerCase(), textOf(namesAndValues[at + 1]));
    }
    [edit(request).$ip, edit(request).$ipv6] = addressesOf(client);
    edit(response).$version = '1.1';
    try {
      storeIncoming(request, { method, target: textOf(target), version, headers, names, body });
    } catch (error) {
      if (!(error instanceof BadRequest)) throw error;
      answerPlainly(this.vm, response, error.status, error.reason);
      return undefined;
    }
    return route(this.vm, this.server, request, response);
  }

  /** False if a listener failed. */
  private notify(occasion: Occasion, client: Instance, argument: Value): boolean {
    const listeners = listenersOf(this.server, occasion);
    if (listeners.length === 0) return true;
    return this.guard(client, () => {
      for (const listener of listeners) this.vm.call(listener, argument);
    });
  }

  /** An error goes to the `on_error` listeners. If there are none, or it is their own, it is printed. */
  private guard(client: Instance | undefined, action: () => void): boolean {
    const { vm } = this;
    const { depth } = vm.stack;
    try {
      action();
      return true;
    } catch (error) {
      const raised = toRaised(vm, error);
      vm.stack.depth = depth;
      const listeners = client === undefined ? [] : listenersOf(this.server, 'error');
      if (listeners.length === 0) vm.host.stderr.write(formatDiagnostic(diagnose(vm, raised)));
      for (const listener of listeners) this.guard(undefined, () => vm.call(listener, raised.exception, client));
      return false;
    }
  }
}
