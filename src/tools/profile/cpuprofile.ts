// A profile in V8's format, which speedscope and Chrome's tools read.
// A profile does not keep when things happened. So each call gets one sample, as long as all its own time.

import type { Profiler } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Call, Profile } from './profile';

/** Chrome's tools draw nothing of a profile that starts at 0. */
const START_TIME = 1_000_000;

const ownTime = ({ lines }: Call): number => [...lines.values()].reduce((sum, time) => sum + time, 0);

/** A tick is a millisecond. Lines count from 0 in a frame, and from 1 among the ticks. */
function nodeFor(call: Call, id: number, scriptId: number): Profiler.ProfileNode {
  const { name, file, line } = call.identity;
  const url = isAbsolute(file) ? pathToFileURL(file).href : file;
  const columnNumber = file === '' ? -1 : 0;
  const ticked = file === '' ? [] : [...call.lines];
  return {
    id,
    callFrame: { functionName: name, scriptId: String(scriptId), url, lineNumber: line - 1, columnNumber },
    hitCount: Math.ceil(ownTime(call)),
    positionTicks: ticked.map(([at, time]) => ({ line: at, ticks: Math.ceil(time) })),
  };
}

export function cpuProfileOf({ root }: Profile): Profiler.Profile {
  const nodes: Profiler.ProfileNode[] = [];
  const scriptIds = new Map([['', 0]]);
  const samples: number[] = [];
  /** In microseconds. Each sample comes this long after the one before it. */
  const timeDeltas = [0];
  const add = (call: Call): number => {
    const { file } = call.identity;
    const scriptId = scriptIds.get(file) ?? scriptIds.size;
    scriptIds.set(file, scriptId);
    const node = nodeFor(call, nodes.length + 1, scriptId);
    nodes.push(node);
    if (call.lines.size > 0) {
      samples.push(node.id);
      timeDeltas.push(Math.round(ownTime(call) * 1000));
    }
    node.children = Array.from(call.callees.values(), add);
    return node.id;
  };
  // A sample lasts until the next, so one more must end the last.
  samples.push(add(root));
  const endTime = timeDeltas.reduce((time, delta) => time + delta, START_TIME);
  return { nodes, startTime: START_TIME, endTime, samples, timeDeltas };
}
