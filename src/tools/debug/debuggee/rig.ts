// What each VM of the program gets: an output that does not hold lines back, and an agent.

import type { Rig } from '../../../library/rigs';
import { DescriptorOutput } from '../../../system/streams/descriptors';
import type { Job } from '../messages';
import { Agent } from './agent';
import { Mailbox } from './mailbox';

export const rig: Rig = {
  extend: (library) => library,

  attach(vm) {
    const stdout = new DescriptorOutput(1, 'lines');
    Object.assign(vm.host, { stdout, stderr: new DescriptorOutput(2, 'always', stdout) });
    const { address } = JSON.parse(vm.host.rigging?.settings ?? '{}') as Pick<Job, 'address'>;
    if (address === undefined) return;
    const agent = new Agent(vm, new Mailbox(address));
    vm.inspector = agent;
    // With this, every wait goes in slices, and a pause can come between two.
    const hostPoll = vm.host.poll;
    const poll = (): void => {
      agent.poll();
      hostPoll?.();
    };
    Object.assign(vm.host, { poll });
  },
};
