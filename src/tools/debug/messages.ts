// What the adapter and the VMs of a program say to each other. Each VM has a socket, which carries lines of JSON.

import type { BladeOptions } from '../../embed/options';

/** How long the user's code may run in a stopped program. */
export const EVALUATION_SECONDS = 10;

/** Where the adapter listens on the loopback, and what it must be told first. */
export interface Address {
  readonly port: number;
  readonly secret: string;
}

/** What the program's process reads from its standard input. */
export interface Job {
  readonly program: string;
  readonly options: BladeOptions;
  /** Absent if the program is only to be run. */
  readonly address?: Address;
}

export interface Breakpoint {
  readonly id: number;
  /** A real path. */
  readonly file: string;
  /** A statement starts on it. */
  readonly line: number;
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

export interface ThreadKey {
  readonly pid: number;
  readonly identity: number;
}

/** The thread is to stop at its next statement that is no deeper than `deepest`, or on returning to above `depth`. */
export interface Step extends ThreadKey {
  readonly deepest: number;
  readonly depth: number;
}

/** The same for all VMs, so a step follows a thread that moves to a worker. */
export interface Orders {
  readonly isHalted: boolean;
  readonly step?: Step;
  readonly breakpoints: readonly Breakpoint[];
  readonly errors: readonly ('raised' | 'uncaught')[];
}

export interface Failure {
  readonly type: string;
  readonly message: string;
  readonly stacktrace: string;
  readonly hint?: string;
  readonly isUncaught: boolean;
}

export type Cause =
  | { readonly reason: 'step' }
  | { readonly reason: 'breakpoint'; readonly ids: readonly number[] }
  | { readonly reason: 'exception'; readonly failure: Failure };

export interface NamedThread {
  readonly identity: number;
  readonly name: string;
}

/** Lines and columns count from 1. */
export interface Call {
  readonly depth: number;
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A call of a thread. Depth 0 stands for the top level of its script. */
export interface CallKey {
  readonly identity: number;
  readonly depth: number;
}

export interface Shown {
  readonly value: string;
  readonly type?: string;
  /** The VM's number for what it unfolds to, or 0. */
  readonly variablesReference: number;
  readonly indexedVariables?: number;
  readonly evaluateName?: string;
}

export interface Page {
  readonly filter?: 'indexed' | 'named';
  readonly start?: number;
  readonly count?: number;
}

/** What a VM answers, wherever it could stop. */
export interface Questions {
  /** Brings the adapter's list of its threads up to date. */
  survey(): void;
  /** The innermost first. */
  calls(identity: number, page: Page): { readonly calls: Call[]; readonly total: number };
  scopes(call: CallKey): { readonly name: string; readonly variablesReference: number }[];
  variables(reference: number, page: Page): (Shown & { readonly name: string })[];
  assign(reference: number, name: string, code: string): Shown;
  evaluate(call: CallKey, code: string): Shown;
}

export interface Question {
  readonly kind: 'question';
  readonly id: number;
  readonly name: keyof Questions;
  readonly args: readonly unknown[];
  /** By `Date.now()`. After that nobody waits for the answer. */
  readonly expires: number;
}

export type ToVm = { readonly kind: 'orders'; readonly orders: Orders } | { readonly kind: 'release' } | Question;

/** After `stop` and `log`, the VM waits for a `release`. */
export type FromVm =
  | { readonly kind: 'hello'; readonly secret: string; readonly pid: number }
  | { readonly kind: 'threads'; readonly threads: readonly NamedThread[] }
  | { readonly kind: 'stop'; readonly identity: number; readonly cause: Cause }
  | { readonly kind: 'log'; readonly text: string; readonly isError: boolean; readonly breakpoint: Breakpoint }
  | { readonly kind: 'answer'; readonly id: number; readonly value?: unknown; readonly refusal?: string };

/** A request that cannot be met, with the reason for the user. */
export class Refusal extends Error {}
