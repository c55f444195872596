// Runs a Blade program that serves HTTP.

import net from 'node:net';
import { BLADE, NODE, start, type Options } from './command';

/** The program must print `port N.` once it listens. */
export async function startBladeServer(args: string[], options?: Options) {
  const running = start(NODE, [BLADE, ...args], options);
  const port = Number(/port (\d+)\./.exec(await running.printed('.\n'))?.[1]);
  return {
    ...running,
    port,
    url: `http://127.0.0.1:${port}`,
    stop: () => (running.child.kill('SIGINT'), running.ended),
  };
}

/** Sends the text, shuts its own side, and gives all that comes back. */
export function talk(port: number, text: string) {
  return new Promise<string>((resolve) => {
    let answer = '';
    const socket = net.connect(port, '127.0.0.1').setEncoding('utf8').end(text);
    socket.on('data', (piece) => (answer += piece)).on('error', () => undefined);
    socket.on('close', () => resolve(answer));
  });
}
