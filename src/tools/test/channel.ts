// One VM's line to the runner.

import { isAbsolute, relative, sep } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { Vm } from '../../vm/vm';
import { framesOf, type Event, type Settings } from './protocol';

export class Channel {
  readonly settings: Settings;

  constructor(private readonly vm: Vm) {
    this.settings = JSON.parse(vm.host.rigging?.settings ?? '{}') as Settings;
  }

  send(event: Event): void {
    for (const frame of framesOf(this.settings.mark, `${process.pid}.${threadId}`, event))
      this.vm.host.stdout.write(frame);
  }

  /** A path, as the report shows it. */
  shown(file: string): string {
    if (!isAbsolute(file)) return file;
    const path = relative(this.settings.folder, file);
    return path.startsWith(`..${sep}`) ? file : path;
  }
}
