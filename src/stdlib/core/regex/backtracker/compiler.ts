// Compiles a tree for the backtracker. A group that is called gets a second copy, so that what a verb means, and what
// follows each node, is always known here.

import { eitherOf, firstOf, followersOf, type Next } from '../lookahead';
import { contains, FAILURE, groupsNamed, isVerb, mayBeEmpty, NOTHING, TEXT_END, TEXT_START, widthOf } from '../tree';
import type { GroupName, Look, Node, Repeat, Test, Tree, Verb, Width } from '../tree';
import { FOLDINGS, Instruction, Op, type Circumstance, type Program } from './program';

/** More than any text has, and still a small integer to V8. */
const UNBOUNDED = 2 ** 30 - 1;

/** What lies between a node and the assertion, the called group or the pattern that it is in. */
interface Scope {
  /** The jumps of `(*ACCEPT)`, which go to its end. */
  readonly accepts: Instruction[];
  /** The register with the choices at its start. What has been accepted is never tried another way. */
  readonly startChoices?: number;
  readonly openGroups: readonly [index: number, start: number][];
  /** The registers with the choices that `(*THEN)`, and the stronger verbs, go back to. Without one they act on the search. */
  readonly thenChoices?: number;
  readonly verbChoices?: number;
  readonly circumstances: readonly Circumstance[];
}

/** With `remembers`, it notes where it has failed, and never tries there again. */
export function compile(tree: Tree, remembers: boolean): Program {
  return new Compiler(tree, remembers).compile();
}

class Compiler {
  private readonly code: Instruction[] = [];
  private readonly callRegister: number;
  private registerCount: number;
  private readonly hasVerbs: boolean;
  private readonly calls: Instruction[] = [];
  private readonly marks: string[] = [];
  private readonly widths = new Map<GroupName, Width>();

  constructor(
    private readonly tree: Tree,
    private readonly remembers: boolean,
  ) {
    this.callRegister = 2 * tree.groups.length;
    this.registerCount = this.callRegister + 2;
    this.hasVerbs = contains(tree.root, isVerb);
  }

  compile(): Program {
    this.enclosed({ circumstances: [] }, (scope) => this.node(this.tree.root, undefined, scope));
    this.emit(Op.Match);
    const entries = new Map<number, number>();
    for (const call of this.calls) {
      call.target = entries.get(call.min) ?? this.subroutine(call.min);
      entries.set(call.min, call.target);
    }
    return { code: this.code, registerCount: this.registerCount, callRegister: this.callRegister };
  }

  private emit(op: Op, operands?: Partial<Instruction>): Instruction {
    const instruction = Object.assign(new Instruction(op), operands);
    this.code.push(instruction);
    return instruction;
  }

  /** Emits an instruction that writes a new register, and gives that. */
  private save(op: Op): number {
    return this.emit(op, { register: this.registerCount++ }).register;
  }

  private choicesForVerbs(): number | undefined {
    return this.hasVerbs ? this.save(Op.SaveChoices) : undefined;
  }

  /** Makes the jumps come here. */
  private land(jumps: readonly Instruction[]): void {
    for (const jump of jumps) jump.target = this.code.length;
  }

  private enclosed(
    scope: Omit<Scope, 'accepts' | 'startChoices' | 'openGroups'>,
    emitBody: (scope: Scope) => void,
  ): void {
    const accepts: Instruction[] = [];
    emitBody({ ...scope, accepts, startChoices: scope.thenChoices, openGroups: [] });
    this.land(accepts);
  }

  private subroutine(index: number): number {
    const entry = this.code.length;
    const group = this.tree.groups[index];
    const choices = this.choicesForVerbs();
    this.enclosed({ thenChoices: choices, verbChoices: choices, circumstances: [] }, (scope) =>
      this.node(index > 0 && group.kind === 'group' ? group.body : group, undefined, scope),
    );
    this.emit(Op.Return);
    return entry;
  }

  private node(node: Node, after: Next, scope: Scope): void {
    switch (node.kind) {
      case 'character':
        return void this.emit(Op.Character, { set: node.set });
      case 'assertion':
      case 'lineBreak':
      case 'grapheme':
        if (node === TEXT_START || node === TEXT_END)
          return void this.emit(node === TEXT_END ? Op.TextEnd : Op.TextStart);
        if (node === FAILURE) return void this.emit(Op.Fail);
        return void this.emit(Op.Expression, { expression: new RegExp(node.source, 'uy') });
      case 'sequence': {
        const followers = followersOf(node.parts, after);
        return node.parts.forEach((part, index) => this.node(part, followers[index], scope));
      }
      case 'choice':
        return this.alternatives(
          node.parts,
          scope,
          (part, inside) => this.node(part, after, inside),
          (part) => firstOf(part, after),
        );
      case 'group': {
        const start = this.save(Op.SavePlace);
        this.node(node.body, after, { ...scope, openGroups: [...scope.openGroups, [node.index, start]] });
        return void this.emit(Op.Capture, { min: node.index, register: start });
      }
      case 'atomic':
        return this.atomic(node.body, scope);
      case 'scriptRun': {
        const start = this.save(Op.SavePlace);
        this.node(node.body, after, scope);
        return void this.emit(Op.ScriptRun, { register: start });
      }
      case 'look':
        if (node.negated) return this.condition(node, NOTHING, FAILURE, after, scope);
        return this.look(node, node.isAtomic ? this.save(Op.SaveChoices) : undefined, scope.verbChoices, scope);
      case 'repeat':
        return node.body.kind === 'character' && !(this.remembers && node.max === Infinity)
          ? this.run(node, after, scope)
          : this.loop(node, after, scope);
      case 'reference': {
        const groups = groupsNamed(this.tree, node.group);
        return void this.emit(Op.Reference, { groups, min: FOLDINGS.indexOf(node.folding) });
      }
      case 'call':
        return void this.calls.push(this.emit(Op.Call, { min: groupsNamed(this.tree, node.group)[0] }));
      case 'condition':
        return this.condition(node.test, node.yes, node.no, after, scope);
      case 'verb':
        return this.verb(node.verb, node.name, scope);
      case 'keep':
        return void this.emit(Op.SavePlace, { register: 0 });
      case 'searchStart':
        return void this.emit(Op.SearchStart);
    }
  }

  /** Comes before each instruction that makes a choice. */
  private recall({ circumstances }: Scope): void {
    if (!this.remembers || circumstances.reduce((ways, { counts = 2 }) => ways * counts, 1) > UNBOUNDED) return;
    this.emit(Op.Recall, { circumstances });
    this.emit(Op.DeadEnd, { circumstances });
  }

  private alternatives(
    parts: readonly Node[],
    scope: Scope,
    emitPart: (part: Node, scope: Scope) => void,
    startOf: (part: Node) => Next = () => undefined,
  ): void {
    this.recall(scope);
    const exits = parts.flatMap((part, index) => {
      const attempt = index < parts.length - 1 ? [this.emit(Op.Try, { next: startOf(part) })] : [];
      emitPart(part, parts.length > 1 ? { ...scope, thenChoices: this.choicesForVerbs() } : scope);
      const exit = attempt.map(() => this.emit(Op.Jump));
      this.land(attempt);
      return exit;
    });
    this.land(exits);
  }

  private atomic(body: Node, scope: Scope): void {
    if (body.kind === 'repeat' && body.body.kind === 'character' && !body.lazy) {
      return void this.emit(Op.Possess, { set: body.body.set, min: body.min, max: Math.min(body.max, UNBOUNDED) });
    }
    const choices = this.save(Op.SaveChoices);
    this.node(body, undefined, scope);
    this.emit(Op.Cut, { register: choices });
  }

  /** A repeat of one set. */
  private run({ min, max, lazy, body }: Repeat, next: Next, scope: Scope): void {
    const set = firstOf(body, undefined);
    const operands = { set, next, min, max: Math.min(max, UNBOUNDED) };
    if (min === max || (next !== undefined && set?.mayOverlap(next) === false))
      return void this.emit(Op.Possess, operands);
    this.recall(scope);
    this.emit(lazy ? Op.Lazy : Op.Greedy, operands);
    this.emit(lazy ? Op.TakeMore : Op.GiveBack, operands);
  }

  /**
   * head:  to `turn` while there have been too few, to `end` after the most, and otherwise a choice of the two
   * turn:  the body; to `end` if it matched nothing, and there have been enough of an unbounded number; to `head`
   */
  private loop({ min, max, lazy, body }: Repeat, after: Next, outer: Scope): void {
    if (max === 0) return;
    const isCounted = min > 1 || (max > 1 && max < Infinity);
    const mostCounted = max === Infinity ? min : max;
    const count = isCounted ? this.save(Op.ResetCount) : 0;
    let scope = isCounted ? within(outer, { register: count, counts: mostCounted + 1 }) : outer;
    const toTurn = !isCounted && min === 1 ? [this.emit(Op.Jump)] : [];
    const toEnd: Instruction[] = [];
    const head = this.code.length;
    if (isCounted) toTurn.push(this.emit(Op.JumpIfFewer, { register: count, min }));
    if (isCounted && max < Infinity) {
      this.emit(Op.JumpIfFewer, { register: count, min: max, target: this.code.length + 2 });
      toEnd.push(this.emit(Op.Jump));
    }
    const first = firstOf(body, after);
    this.recall(scope);
    toEnd.push(this.emit(lazy ? Op.Defer : Op.Try, { next: first }));
    this.land(toTurn);

    const start = max === Infinity && mayBeEmpty(body) ? this.save(Op.SavePlace) : undefined;
    if (start !== undefined) scope = within(scope, { register: start });
    this.node(body, max === 1 ? after : eitherOf([first, after]), scope);
    if (isCounted) this.emit(Op.Count, { register: count, max: mostCounted });
    if (start !== undefined) {
      if (isCounted) this.emit(Op.JumpIfFewer, { register: count, min, target: head });
      toEnd.push(this.emit(Op.JumpIfEmpty, { register: start }));
    }
    if (max > 1) this.emit(Op.Jump, { target: head });
    this.land(toEnd);
  }

  /** Goes on from the same place if the body matches. With `choices`, it is then never tried another way. */
  private look(look: Look, choices: number | undefined, verbChoices: number | undefined, outer: Scope): void {
    const place = this.save(Op.SavePlace);
    const parts = look.body.kind === 'choice' ? look.body.parts : [look.body];
    const thenChoices = this.choicesForVerbs();
    this.enclosed({ thenChoices, verbChoices, circumstances: outer.circumstances }, (scope) => {
      if (look.behind) this.alternatives(parts, scope, (part, inside) => this.behind(part, place, inside));
      else this.node(look.body, undefined, scope);
    });
    if (choices !== undefined) this.emit(Op.Cut, { register: choices });
    this.emit(Op.RestorePlace, { register: place });
  }

  private behind(body: Node, end: number, scope: Scope): void {
    const [min, max] = this.widthOf(body);
    this.emit(Op.Back, { min: Math.min(min, UNBOUNDED), max: Math.min(max, UNBOUNDED) });
    this.emit(Op.BackFurther);
    this.node(body, undefined, scope);
    this.emit(Op.RequirePlace, { register: end });
  }

  private widthOf(node: Node): Width {
    return widthOf(node, (group) => {
      const [index, ...namesakes] = groupsNamed(this.tree, group);
      if (!this.widths.has(group)) {
        // Until it is known, as in a recursion, it may be anything.
        this.widths.set(group, [0, Infinity]);
        if (namesakes.length === 0) this.widths.set(group, this.widthOf(this.tree.groups[index]));
      }
      return this.widths.get(group) ?? [0, Infinity];
    });
  }

  private condition(test: Test, yes: Node, no: Node, after: Next, scope: Scope): void {
    if (test.kind === 'constant') return this.node(test.holds ? yes : no, after, scope);
    const [passed, failed] = test.kind === 'look' && test.negated ? [no, yes] : [yes, no];
    const toFailed = this.test(test, scope);
    this.node(passed, after, scope);
    const toEnd = this.emit(Op.Jump);
    this.land([toFailed]);
    this.node(failed, after, scope);
    this.land([toEnd]);
  }

  /** Gives the jump that is taken if it fails. An assertion counts as a positive one. */
  private test(test: Exclude<Test, { kind: 'constant' }>, scope: Scope): Instruction {
    const { tree } = this;
    if (test.kind === 'isSet') return this.emit(Op.JumpIfUnset, { groups: groupsNamed(tree, test.group) });
    if (test.kind === 'isCalled') {
      if (tree.names.has(test.spelling)) return this.test({ kind: 'isSet', group: test.spelling }, scope);
      return this.emit(Op.JumpUnlessCalled, { groups: test.group === undefined ? [] : groupsNamed(tree, test.group) });
    }
    const choices = this.save(Op.SaveChoices);
    const toFailed = this.emit(Op.Try);
    this.look(test, choices, this.choicesForVerbs(), scope);
    return toFailed;
  }

  /** Apart from `(*ACCEPT)`, a verb is a choice that acts when the matcher comes back to it. */
  private verb(verb: Verb, name: string, scope: Scope): void {
    if (verb === 'accept') {
      for (const [min, register] of scope.openGroups) this.emit(Op.Capture, { min, register });
      if (scope.startChoices !== undefined) this.emit(Op.Cut, { register: scope.startChoices });
      return void scope.accepts.push(this.emit(Op.Jump));
    }
    const onward = this.emit(Op.Defer);
    if (!this.marks.includes(name)) this.marks.push(name);
    const mark = { min: this.marks.indexOf(name) };
    if (verb === 'skip' && name !== '') this.emit(Op.FindMark, mark);
    const choices = verb === 'then' ? scope.thenChoices : scope.verbChoices;
    if (verb === 'mark') {
      this.emit(Op.Mark, mark);
    } else if (choices === undefined) {
      this.emit(verb === 'commit' ? Op.Abandon : verb === 'skip' ? Op.Skip : Op.Prune);
    } else {
      this.emit(Op.Cut, { register: choices });
      this.emit(Op.Fail);
    }
    this.land([onward]);
  }
}

const within = (scope: Scope, circumstance: Circumstance): Scope => ({
  ...scope,
  circumstances: [...scope.circumstances, circumstance],
});
