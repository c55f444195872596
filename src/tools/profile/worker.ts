// The entry of the sampler's thread. About once a millisecond it looks at the stack of each VM in the process.

import { BroadcastChannel, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { gatheringFrom, savingTo, type Exchange } from './children';
import { Catalogue, Observer } from './observer';
import { addSample, emptyProfile } from './profile';
import { CHANNEL, STAGE, type News, type SamplerData } from './protocol';

const INTERVAL_MS = 1;
/** Deep stacks and many threads are sampled less often, so that the sampler stays a small load. */
const FRAMES_PER_MS = 1000;
/** After a longer gap the process was probably stopped, as by Ctrl-Z. */
const LONGEST_GAP_MS = 1000;
const EXCHANGE_MS = 500;

const { stage, folder, port } = workerData as SamplerData;
const channel = new BroadcastChannel(CHANNEL).unref();
const [profile, catalogue] = [emptyProfile(), new Catalogue()];
const observers = new Map<number, Observer>();

function readNews(): void {
  // Node takes either kind of channel, though its types say otherwise.
  for (let received; (received = receiveMessageOnPort(channel as unknown as MessagePort)) !== undefined;) {
    const news = received.message as News;
    const observer = observers.get(news.thread) ?? new Observer(news.memory, catalogue);
    observers.set(news.thread, observer);
    observer.learn(news);
  }
}

/** Gives the number of frames. */
function sampleAll(time: number): number {
  readNews();
  for (const observer of observers.values()) observer.look();
  readNews();
  let frames = 0;
  for (const observer of observers.values()) {
    const sample = observer.sample();
    if (sample === undefined) continue;
    addSample(profile, sample, time);
    frames += sample.stack.length;
  }
  return frames;
}

/** The intervals vary, so that they cannot fall into step with the program. False once the sampler is to stop. */
function rest(frames: number): boolean {
  Atomics.wait(stage, 0, STAGE.sampling, (0.5 + Math.random()) * (INTERVAL_MS + frames / FRAMES_PER_MS));
  return Atomics.load(stage, 0) === STAGE.sampling;
}

function exchangeInForce(): Exchange {
  const isCommand = port !== undefined;
  if (folder === undefined) return () => isCommand;
  return isCommand ? gatheringFrom(folder) : savingTo(folder);
}

function run(exchange: Exchange): void {
  let [last, exchangedAt, frames] = [performance.now(), performance.now(), 0];
  while (rest(frames)) {
    const now = performance.now();
    frames = sampleAll(Math.min(now - last, LONGEST_GAP_MS));
    last = now;
    if (now < exchangedAt + EXCHANGE_MS) continue;
    exchangedAt = now;
    if (!exchange(profile, false)) return;
  }
  exchange(profile, true);
}

Atomics.compareExchange(stage, 0, STAGE.starting, STAGE.sampling);
Atomics.notify(stage, 0);
try {
  run(exchangeInForce());
  port?.postMessage(profile);
} finally {
  Atomics.store(stage, 0, STAGE.stopped);
  Atomics.notify(stage, 0);
}
