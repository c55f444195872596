// Whether the program runs. When one thread stops, all do. Stops that fall together are shown one after another.

import { Refusal, type Cause, type Failure, type Orders, type Step } from '../messages';
import type { Link, Listener, News } from './link';
import type { Roster } from './roster';

/** How long a stop is kept from the editor, for the other threads to come to rest. */
const SETTLING_MS = 1500;

export interface Stop {
  readonly threadId: number;
  readonly cause: Cause | { readonly reason: 'pause' | 'entry' };
  /** The VM that waits to be released. */
  readonly link?: Link;
}

export interface Audience {
  stopped(stop: Stop): void;
  logged(news: Extract<News, { kind: 'log' }>): void;
}

export class Control implements Listener {
  private orders: Orders = { isHalted: false, breakpoints: [], errors: ['uncaught'] };
  private current: Stop | undefined = undefined;
  private queue: Stop[] = [];
  private isAtEntry = false;

  constructor(
    private readonly roster: Roster,
    private readonly audience: Audience,
  ) {}

  order(changes: Partial<Orders>): void {
    const orders = (this.orders = { ...this.orders, ...changes });
    for (const link of this.roster.links) link.send({ kind: 'orders', orders });
  }

  stopAtEntry(step: Step): void {
    this.isAtEntry = true;
    this.order({ step });
  }

  pause(threadId: number): void {
    if (this.current === undefined) this.present({ threadId, cause: { reason: 'pause' } });
  }

  resume(step?: Step): void {
    const { current, queue } = this;
    if (current === undefined && step !== undefined) throw new Refusal('the program is not stopped');
    if (current === undefined) return;
    const later = queue.filter((stop) => this.isStillWanted(stop));
    const next = later.shift();
    [this.current, this.queue] = [undefined, later];
    if (next === undefined) this.order({ isHalted: false, step });
    else this.present(next);
    for (const over of [current, ...queue]) if (over !== next && !later.includes(over)) release(over.link);
  }

  failureOf(threadId: number): Failure {
    const cause = [this.current, ...this.queue].find((stop) => stop?.threadId === threadId)?.cause;
    if (cause?.reason !== 'exception') throw new Refusal(`thread ${threadId} has not stopped at an error`);
    return cause.failure;
  }

  joined(link: Link): void {
    this.roster.links.add(link);
    link.send({ kind: 'orders', orders: this.orders });
    release(link);
  }

  heard(link: Link, news: News): void {
    if (news.kind === 'threads') {
      const wasPausedEarly = this.current !== undefined && this.roster.all.length === 0;
      link.threads = news.threads;
      this.roster.update();
      if (wasPausedEarly) void this.announce();
    } else if (news.kind === 'log') {
      // What the program printed before this is in its pipe by now, and is read first.
      setImmediate(() => {
        this.audience.logged(news);
        release(link);
      });
    } else {
      this.consider({
        threadId: this.roster.idOf({ pid: link.pid, identity: news.identity }),
        cause: news.cause,
        link,
      });
    }
  }

  left(link: Link): void {
    this.roster.links.delete(link);
    this.queue = this.queue.filter((stop) => stop.link !== link);
    this.roster.update();
  }

  private consider(stop: Stop): void {
    if (!this.isStillWanted(stop)) release(stop.link);
    else if (this.current !== undefined) this.queue.push(stop);
    else this.present(this.isAtEntry && stop.cause.reason === 'step' ? { ...stop, cause: { reason: 'entry' } } : stop);
  }

  /** The orders may have changed while it was on its way, or in the queue. */
  private isStillWanted({ cause, threadId }: Stop): boolean {
    const { step, breakpoints, errors } = this.orders;
    if (cause.reason === 'breakpoint') return breakpoints.some(({ id }) => cause.ids.includes(id));
    if (cause.reason === 'exception')
      return errors.includes('raised') || (cause.failure.isUncaught && errors.length > 0);
    return step !== undefined && this.roster.idOf(step) === threadId;
  }

  private present(stop: Stop): void {
    [this.current, this.isAtEntry] = [stop, false];
    this.order({ isHalted: true, step: undefined });
    if (this.roster.all.length > 0) void this.announce();
  }

  private async announce(): Promise<void> {
    const { current, roster } = this;
    const busy = [...roster.links].filter(({ threads, isStuck }) => threads.length > 0 && !isStuck);
    await Promise.allSettled(busy.map((link) => link.ask(SETTLING_MS, 'survey')));
    await new Promise(setImmediate);
    if (current !== undefined && current === this.current && roster.links.size > 0) this.audience.stopped(current);
  }
}

function release(link: Link | undefined): void {
  link?.send({ kind: 'release' });
}
