// The page's side of its workers.

import type { Ending, Problem, Reply, Request, Written } from './protocol';

/** The build defines it. */
declare const WORKER_CODE: string;

const workerUrl = URL.createObjectURL(new Blob([WORKER_CODE], { type: 'text/javascript' }));

/** Each run has a worker of its own, and the next is started beforehand. */
export class Runner {
  private next = new Worker(workerUrl);
  private current: Worker | undefined;

  run(request: Omit<Request, 'action'>, show: (written: Written) => void, end: (ending: Ending) => void): void {
    this.stop();
    const worker = (this.current = this.next);
    this.next = new Worker(workerUrl);
    const finish = (ending: Ending): void => {
      this.stop();
      end(ending);
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => (data.kind === 'output' ? show(data) : finish(data));
    worker.onerror = ({ message }) => finish({ kind: 'ended', milliseconds: 0, problem: { message, report: message } });
    worker.postMessage({ action: 'run', ...request } satisfies Request);
  }

  stop(): void {
    if (this.current === undefined) return;
    this.current.onmessage = null;
    this.current.terminate();
    this.current = undefined;
  }
}

export class Checker {
  private readonly worker = new Worker(workerUrl);
  private readonly waiting: ((problem: Problem | undefined) => void)[] = [];

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.kind === 'ended') this.waiting.shift()?.(data.problem);
    };
  }

  /** Gives the first syntax error, if there is one. */
  check(code: string): Promise<Problem | undefined> {
    this.worker.postMessage({ action: 'check', code } satisfies Request);
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}
