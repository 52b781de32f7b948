import type { Invocation } from '../invocation/invocation.js';
import type { Member, Mock } from '../mock/member.js';
import type { Options } from '../mock/options.js';
import { state } from '../state.js';
import type { Expectation } from '../stubbing/expectation.js';
import type { Ledger } from './ledger.js';
import type { Problem } from './problem.js';

/** A `verifyEventually` that is still waiting. */
export interface Waiter {
  notify(invocation: Invocation): void;
  cancel(): void;
  problem(): Problem;
}

/**
 * Owns expectations, a log and all else that must not outlive a test or a block. Mocks hold none
 * of this themselves, which is what keeps concurrent tests apart and makes clearing complete.
 * A `manual` scope stands in for every test when there is no adapter.
 */
export class Scope {
  ended = false;
  failed = false;

  ledgers = new Map<Member, Ledger>();
  expectations: Expectation[] = [];
  log: Invocation[] = [];
  /** Roughly the machine words held for copied arguments and for members made on the fly. */
  weight = 0;
  violations: Problem[] = [];
  violationsLeftOut = 0;
  /** The first calls that missed every stub of their member. */
  nearMisses: Invocation[] = [];
  /** Options that replace a mock's own in this scope: those of a spy, or a script's strictness. */
  options: Map<Mock, Options> | undefined = undefined;
  /** The contents of assigned members, fields and captors. */
  cells: Map<object, unknown> | undefined = undefined;
  restorers: (() => void)[] | undefined = undefined;
  waiters: Set<Waiter> | undefined = undefined;

  constructor(
    readonly kind: 'test' | 'block' | 'manual',
    readonly name: string,
    readonly parent: Scope | undefined,
  ) {}

  setCell(holder: object, contents: unknown): void {
    (this.cells ??= new Map()).set(holder, contents);
  }

  /** Undoes what reaches outside the scope: patched objects and timers. */
  release(): void {
    const { restorers, waiters } = this;
    this.restorers = this.waiters = undefined;
    waiters?.forEach((waiter) => waiter.cancel());
    restorers?.reverse().forEach((restore) => restore());
  }

  clear(): void {
    this.release();
    for (const member of this.ledgers.keys()) member.latestLedger = undefined;
    if (this.ledgers.size > 0) this.ledgers = new Map();
    this.expectations = [];
    this.log = [];
    this.violations = [];
    this.nearMisses = [];
    this.weight = this.violationsLeftOut = 0;
    this.options = this.cells = undefined;
  }
}

export function currentScope(): Scope {
  return state.runner?.currentScope() ?? (state.manualScope ??= new Scope('manual', '', undefined));
}

export function fileScopeOf(scope: Scope): Scope {
  return scope.parent ? fileScopeOf(scope.parent) : scope;
}
