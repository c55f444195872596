// What each VM of a profiled program gets: a beacon, and in a child process a sampler too.

import { isMainThread } from 'node:worker_threads';
import type { Rig } from '../../library/rigs';
import type { Service, Vm } from '../../vm/vm';
import { SharedBeacon } from './beacon';
import { Sampler } from './sampler';

class ChildSampling implements Service {
  private readonly sampler: Sampler;

  /** The settings are the folder for the profiles of children, or empty. */
  constructor({ host }: Vm) {
    const folder = host.rigging?.settings;
    this.sampler = new Sampler('child', folder === '' ? undefined : folder);
  }

  close(): void {
    this.sampler.stop();
  }
}

export const rig: Rig = {
  extend: (library) => library,

  attach(vm) {
    if (isMainThread && Sampler.ofThisThread === undefined) vm.service(ChildSampling);
    vm.stack.showBy(vm.service(SharedBeacon));
  },
};
