import type { Streams } from '../../vm/host';
import { DescriptorInput, DescriptorOutput } from './descriptors';
import { isTerminal } from '../terminal';

let streams: Streams | undefined;

/** The process's own three streams. Every VM of a thread shares them, so that their output keeps its order. */
export function processStreams(): Streams {
  if (streams === undefined) {
    const stdout = new DescriptorOutput(1, isTerminal(1) ? 'lines' : 'when full');
    streams = { stdin: new DescriptorInput(0), stdout, stderr: new DescriptorOutput(2, 'always', stdout) };
  }
  return streams;
}
