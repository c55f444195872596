// Where a program's time went. It is plain data, and grows with the program's code, not with the length of its run.
// Times are in milliseconds.

/** One function of the source, in whichever thread. */
export interface Identity {
  readonly key: string;
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

export interface LineTime {
  readonly text: string;
  computing: number;
  waiting: number;
}

export interface FunctionTime {
  readonly identity: Identity;
  /** Its computing, and that of all it calls. */
  total: number;
  /** Its own time, which includes that of the built-ins it calls. */
  readonly lines: Map<number, LineTime>;
}

/** A function, as reached through those above it. */
export interface Call {
  readonly identity: Identity;
  readonly callees: Map<string, Call>;
  /** Its own time, by line. */
  readonly lines: Map<number, number>;
}

export interface Profile {
  readonly functions: Map<string, FunctionTime>;
  readonly root: Call;
  callCount: number;
}

export interface Sample {
  /** The outermost first. */
  readonly stack: readonly Identity[];
  readonly line: number;
  readonly text: string;
  readonly isWaiting: boolean;
}

const MAX_CALLS = 10_000;
/** A deeper stack is drawn without its recursion. */
const MAX_DRAWN_DEPTH = 128;

const label = (name: string): Identity => ({ key: name, name, file: '', line: 0 });
const [ROOT, WAITING, OTHERS] = ['(root)', '(waiting)', '(other calls)'].map(label);

const newCall = (identity: Identity): Call => ({ identity, callees: new Map(), lines: new Map() });

export const emptyProfile = (): Profile => ({ functions: new Map(), root: newCall(ROOT), callCount: 0 });

function entryIn<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let entry = map.get(key);
  if (entry === undefined) map.set(key, (entry = make()));
  return entry;
}

const timeOf = ({ functions }: Profile, identity: Identity): FunctionTime =>
  entryIn(functions, identity.key, () => ({ identity, total: 0, lines: new Map() }));

const lineOf = ({ lines }: FunctionTime, line: number, text: string): LineTime =>
  entryIn(lines, line, () => ({ text, computing: 0, waiting: 0 }));

/** Once the tree is full, each call that it has gets one more callee at most, which stands for all the rest. */
function calleeOf(profile: Profile, caller: Call, wanted: Identity): Call {
  if (caller.identity.key === OTHERS.key) return caller;
  const identity = profile.callCount < MAX_CALLS || caller.callees.has(wanted.key) ? wanted : OTHERS;
  return entryIn(caller.callees, identity.key, () => {
    profile.callCount++;
    return newCall(identity);
  });
}

function addTime({ identity, lines }: Call, line: number, time: number): void {
  const key = identity.file === '' ? 0 : line;
  lines.set(key, (lines.get(key) ?? 0) + time);
}

function drawn(stack: readonly Identity[], distinct: ReadonlySet<Identity>): readonly Identity[] {
  if (stack.length <= MAX_DRAWN_DEPTH) return stack;
  const running = stack[stack.length - 1];
  return [...[...distinct].filter((caller) => caller !== running).slice(0, MAX_DRAWN_DEPTH), running];
}

export function addSample(profile: Profile, { stack, line, text, isWaiting }: Sample, time: number): void {
  const distinct = new Set(stack);
  lineOf(timeOf(profile, stack[stack.length - 1]), line, text)[isWaiting ? 'waiting' : 'computing'] += time;
  if (!isWaiting) for (const identity of distinct) timeOf(profile, identity).total += time;
  const call = drawn(stack, distinct).reduce((caller, next) => calleeOf(profile, caller, next), profile.root);
  addTime(isWaiting ? calleeOf(profile, call, WAITING) : call, line, time);
}

function addCalls(profile: Profile, call: Call, other: Call): void {
  for (const [line, time] of other.lines) addTime(call, line, time);
  for (const callee of other.callees.values()) addCalls(profile, calleeOf(profile, call, callee.identity), callee);
}

export function addProfile(profile: Profile, other: Profile): void {
  for (const { identity, total, lines } of other.functions.values()) {
    const time = timeOf(profile, identity);
    time.total += total;
    for (const [line, { text, computing, waiting }] of lines) {
      const sum = lineOf(time, line, text);
      sum.computing += computing;
      sum.waiting += waiting;
    }
  }
  addCalls(profile, profile.root, other.root);
}
