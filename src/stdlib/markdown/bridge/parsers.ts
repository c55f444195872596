// markdown-it's three parsers, run for a Blade instance: with its rulers, its `State`, and its overrides of methods.
// A method such as `tokenize` is what a rule calls. `ownTokenize` is the built-in one, which an override may call.

import MarkdownIt from 'markdown-it';
import type { ClassSpec } from '../../../vm/declare/specs';
import { countStep } from '../../../vm/limits';
import { BladeClass, type Instance } from '../../../vm/values/class';
import type { List } from '../../../vm/values/list';
import { makeRoomForEach } from '../../../vm/values/long-text';
import type { Value } from '../../../vm/values/value';
import { asInstance, isOverridden } from '../checks';
import { BlockState, CoreState, InlineState } from '../module';
import { Block } from './block-state';
import { Core } from './core-state';
import { Env } from './env';
import { Inline } from './inline-state';
import { lend, reclaim } from './lists';
import { blockRules, coreRules, inlineRules, pairRules } from './rules';
import { inBlade, link, stateBehind, takeBack, type Owner, type State } from './state';

export type StateClass<S extends State> = new (src: string, owner: Owner, env: Env, tokens: unknown[]) => S;

/** The state behind a face, up to date. One that came from another thread has none yet. */
export function stateOf<S extends State>(Kind: StateClass<S>, face: Instance, owner: () => Owner): S {
  const known = stateBehind(face);
  const state = known instanceof Kind ? known : new Kind('', owner(), new Env(face.$env), []);
  if (state !== known) link(state, face);
  takeBack(state, face);
  return state;
}

abstract class Parser {
  constructor(readonly face: Instance) {}

  /** Calls the override of the method, if there is one, and tells whether there was. */
  protected callOverride(method: string, state: State, ...args: Value[]): boolean {
    if (!isOverridden(this.face, method)) return false;
    inBlade(state, (face) => state.owner.vm.invoke(this.face, method, face, ...args));
    return true;
  }

  protected newState<S extends State>(Kind: StateClass<S>, spec: ClassSpec, job: Job): S {
    const { src, owner, env, tokens } = job;
    const { $State } = this.face;
    if ($State instanceof BladeClass && $State.spec === spec) return new Kind(src, owner, env, tokens);
    const made = owner.vm.call($State, src, owner.face, env.value, reclaim(tokens));
    return stateOf(Kind, asInstance(spec, made, 'what State makes'), () => owner);
  }
}

/** A text to parse, and where its tokens go. */
export interface Job {
  readonly src: string;
  readonly owner: Owner;
  readonly env: Env;
  readonly tokens: unknown[];
}

export function jobOf(src: string, owner: Owner, env: Value, tokens: List): Job {
  return { src, owner, env: new Env(env ?? null), tokens: lend(tokens) };
}

/** Apart from its tokens, which we count, markdown-it may make a mark, a cell or a piece of text at each of these. */
const [LINE_END_OR_SIGN, BYTES_PER_SIGN] = [/\r\n?|[\n\0!-/:-@[-`{-~]/g, 96];

export class CorePasses extends Parser {
  parse(job: Job, inlineMode: boolean): Value {
    makeRoomForEach(job.src, LINE_END_OR_SIGN, BYTES_PER_SIGN);
    const state = this.newState(Core, CoreState, job);
    state.inlineMode ||= inlineMode;
    if (!this.callOverride('process', state)) this.ownProcess(state);
    return reclaim(state.tokens);
  }

  ownProcess(state: Core): void {
    for (const rule of coreRules.compile(this.face.$ruler).getRules('')) rule(state);
  }
}

abstract class TextParser extends Parser {
  parse(src: string, owner: Owner, env: Env, tokens: unknown[]): void {
    if (isOverridden(this.face, 'parse'))
      owner.vm.invoke(this.face, 'parse', src, owner.face, env.value, reclaim(tokens));
    else this.ownParse({ src, owner, env, tokens });
  }

  abstract ownParse(job: Job): void;
}

const { ParserBlock, ParserInline } = MarkdownIt;

export class Blocks extends TextParser {
  get ruler(): ReturnType<typeof blockRules.compile> {
    return blockRules.compile(this.face.$ruler);
  }

  ownParse(job: Job): void {
    if (job.src === '') return;
    const state = this.newState(Block, BlockState, job);
    this.tokenize(state, state.line, state.lineMax);
  }

  tokenize(state: Block, start: number, end: number): void {
    if (!this.callOverride('tokenize', state, start, end)) this.ownTokenize(state, start, end);
  }

  ownTokenize(state: Block, start: number, end: number): void {
    ParserBlock.prototype.tokenize.call(this, state, start, end);
  }
}

export class Inlines extends TextParser {
  get ruler(): ReturnType<typeof inlineRules.compile> {
    return inlineRules.compile(this.face.$ruler);
  }

  ownParse(job: Job): void {
    const state = this.newState(Inline, InlineState, job);
    this.tokenize(state);
    for (const rule of pairRules.compile(this.face.$ruler2).getRules('')) rule(state);
  }

  tokenize(state: Inline): void {
    if (!this.callOverride('tokenize', state)) this.ownTokenize(state);
  }

  ownTokenize(state: Inline): void {
    ParserInline.prototype.tokenize.call(this, state);
  }

  skipToken(state: Inline): void {
    if (!this.callOverride('skip_token', state)) this.ownSkipToken(state);
  }

  ownSkipToken(state: Inline): void {
    countStep();
    ParserInline.prototype.skipToken.call(this, state);
  }
}
