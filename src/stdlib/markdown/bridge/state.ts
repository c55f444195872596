// A parser's state is markdown-it's own object, which the built-in rules use at full speed. When a rule in Blade first
// wants it, it gets a face: an instance with the same fields, in which positions count characters. From then on the
// state is `publish`ed to the face whenever Blade code is about to run, and `absorb`s the face afterwards.
// Lists are shared and not copied, so a crossing takes constant time.

import type { MarkdownIt } from 'markdown-it';
import type { ClassSpec } from '../../../vm/declare/specs';
import { edit, type Fields, type Instance } from '../../../vm/values/class';
import type { Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { asList, asText } from '../checks';
import { Env } from './env';
import { lend, reclaim } from './lists';
import { Positions } from './positions';
import type { Tokens } from './tokens';

/** What the states know of the engine (engine.ts), which markdown-it's rules take for its own main object. */
export interface Owner {
  readonly vm: Vm;
  readonly tokens: Tokens;
  /** The instance of `Markdown`. */
  readonly face: Instance;
  readonly md: MarkdownIt;
}

export interface State {
  readonly owner: Owner;
  readonly spec: ClassSpec;
  face: Instance | undefined;
  src: string;
  env: object;
  tokens: unknown[];
  /** For the states that have places in `src`. It is kept true to that for as long as there is a face. */
  positions?: Positions;
  /** Gives a new face the fields that markdown-it never assigns. */
  furnish?(face: Fields): void;
  publish(face: Fields): void;
  absorb(face: Instance): void;
}

/** No field, so programs and other threads do not see it. A WeakMap would carry every state into the old heap. */
const STATE = Symbol('state');

type Linked = Instance & { [STATE]?: State };

export const stateBehind = (face: Linked): State | undefined => face[STATE];

export function link(state: State, face: Linked): void {
  state.face = face;
  face[STATE] = state;
}

function followSource(state: State): void {
  if (state.positions !== undefined && state.positions.text !== state.src) state.positions = new Positions(state.src);
}

export function attach(state: State, face: Instance): Instance {
  const fields = edit(face);
  link(state, face);
  followSource(state);
  fields.$src = state.src;
  fields.$md = state.owner.face;
  fields.$env = (state.env as Env).value;
  fields.$tokens = reclaim(state.tokens);
  fields.$Token = state.owner.tokens.class;
  state.furnish?.(fields);
  state.publish(fields);
  return face;
}

/** The state for Blade code that is about to run. */
export function handOver(state: State): Instance {
  const { face, owner, spec } = state;
  if (face === undefined) return attach(state, owner.vm.builtins.blankInstance(spec));
  state.publish(edit(face));
  return face;
}

export function takeBack(state: State, face: Instance): void {
  if (face.$src !== state.src) {
    state.src = asText(face.$src, 'state.src');
    followSource(state);
  }
  state.tokens = lend(asList(face.$tokens, 'state.tokens'));
  if (face.$env !== (state.env as Env).value) state.env = new Env(face.$env);
  state.absorb(face);
}

/** Runs Blade code that may read and change the state. */
export function inBlade(state: State, code: (face: Instance) => Value): Value {
  const face = handOver(state);
  const result = code(face);
  takeBack(state, face);
  return result;
}
