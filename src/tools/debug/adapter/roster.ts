// The threads of all the program's VMs, under the numbers by which the editor knows them.

import { MAIN_IDENTITY } from '../../../threads/family';
import { Refusal, type ThreadKey } from '../messages';
import type { Link } from './link';

export const MAIN_THREAD = 1;

export interface Thread extends ThreadKey {
  readonly id: number;
  readonly name: string;
  readonly link: Link;
}

export class Roster {
  /** Of the program's first process. */
  pid: number | undefined = undefined;
  readonly links = new Set<Link>();
  private threads = new Map<number, Thread>();
  private readonly ids = new Map<string, number>();

  constructor(private readonly announce: (reason: 'started' | 'exited', id: number) => void) {}

  get all(): Thread[] {
    return [...this.threads.values()].sort((a, b) => a.id - b.id);
  }

  /** A fiber keeps its number when it moves to a worker. */
  idOf({ pid, identity }: ThreadKey): number {
    if (pid === this.pid && identity === MAIN_IDENTITY) return MAIN_THREAD;
    const key = `${pid} ${identity}`;
    const id = this.ids.get(key) ?? MAIN_THREAD + 1 + this.ids.size;
    this.ids.set(key, id);
    return id;
  }

  find(id: number): Thread {
    const thread = this.threads.get(id);
    if (thread === undefined) throw new Refusal(`there is no thread ${id}`);
    return thread;
  }

  /** After a link or its threads have changed. */
  update(): void {
    const before = this.threads;
    const threads = [...this.links].flatMap((link) => this.threadsOf(link));
    this.threads = new Map(threads.map((thread) => [thread.id, thread]));
    for (const id of this.threads.keys()) if (!before.has(id)) this.announce('started', id);
    for (const id of before.keys()) if (!this.threads.has(id)) this.announce('exited', id);
  }

  private threadsOf(link: Link): Thread[] {
    const { pid } = link;
    const suffix = pid === this.pid ? '' : ` of process ${pid}`;
    return link.threads.map(({ identity, name }) => {
      return { id: this.idOf({ pid, identity }), name: name + suffix, link, pid, identity };
    });
  }
}
