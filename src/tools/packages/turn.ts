// One install at a time in a project. Each leaves a claim, and goes on only if it then sees no other that is alive.
// No two claims ever have the same name, so one that was left by a killed process can be removed without a race.

import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, succeeds } from '../../system/errors';
import { statsAt } from './disk';
import type { Errand } from './project';

const CLAIM = /^claim-(\w+)-([1-9]\d{0,8})-/;
const RETRY_MS = 200;
/** Another machine's process cannot be asked after, so it shows that it lives by touching its claim. */
const [TOUCH_MS, ABANDONED_MS] = [5000, 120_000];

const thisMachine = (): string => createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

function isAlive(folder: string, [name, machine, id]: readonly string[]): boolean {
  if (machine !== thisMachine()) return Date.now() - (statsAt(join(folder, name))?.mtimeMs ?? 0) < ABANDONED_MS;
  try {
    // Signal 0 only asks whether there is such a process.
    return Number(id) !== process.pid && process.kill(Number(id), 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function rivalOf(own: string, folder: string): string | undefined {
  for (const name of fs.readdirSync(folder)) {
    const parts = CLAIM.exec(name);
    if (parts === null || name === own) continue;
    if (isAlive(folder, [name, ...parts.slice(1)])) return name;
    fs.rmSync(join(folder, name), { force: true });
  }
  return undefined;
}

/** An install that is just ending may remove the folder, if it is empty, between the two steps. */
function leaveClaim(folder: string, name: string): void {
  const leave = (): void => {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, name), '');
  };
  if (!succeeds(leave)) leave();
}

/** Gives the function that ends the turn. */
export async function takeTurn(folder: string, { progress, interruption }: Errand): Promise<() => void> {
  const name = `claim-${thisMachine()}-${process.pid}-${randomUUID()}`;
  const path = join(folder, name);
  for (let tries = 0; ; tries++) {
    leaveClaim(folder, name);
    const rival = rivalOf(name, folder);
    if (rival === undefined) break;
    fs.rmSync(path);
    if (tries === 0)
      progress.say(`Waiting for another install to end; if there is none, delete ${join(folder, rival)}`);
    await sleep(RETRY_MS * Math.random(), undefined, { signal: interruption });
  }
  const timer = setInterval(() => succeeds(() => fs.utimesSync(path, new Date(), new Date())), TOUCH_MS);
  return () => {
    clearInterval(timer);
    fs.rmSync(path, { force: true });
  };
}
