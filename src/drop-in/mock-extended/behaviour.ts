import {
  addStub,
  type Answer,
  anyUseOf,
  dropStubs,
  type Expectation,
  type Interaction,
  type Member,
  type Pattern,
  rankInTier,
  runnerResets,
  StubList,
} from '../shared/index.js';
import type { AnyFunction, Site } from '../../core/api/helpers.js';
import { IS_VITEST } from './runner-differences.js';

/** What a function mock runs, in the shape of an answer. */
export type Implementation = AnyFunction | undefined;

/**
 * - `once`: from the queue, first in first out, ahead of all else.
 * - `branch once`, `branch`: from `whenCalledWith`, ahead of a plain implementation.
 * - `plain`: for any arguments.
 * - `calledWith`: ranks like `plain`, but is not even declared while one is in force.
 */
export type StubKind = 'once' | 'branch once' | 'branch' | 'plain' | 'calledWith';

interface Stub {
  kind: StubKind;
  expectation: Expectation;
  implementation: Implementation;
}

const TIERS: Record<StubKind, number> = { once: 3, 'branch once': 2, branch: 1, plain: 0, calledWith: 0 };

export function runImplementation(
  implementation: Implementation,
  { kind, args }: Interaction,
  receiver: unknown,
): unknown {
  if (!implementation) return undefined;
  if (kind === 'call') return Reflect.apply(implementation, receiver, args);
  const newTarget = receiver as AnyFunction;
  if (implementation.prototype) return Reflect.construct(implementation, args, newTarget);
  return Reflect.apply(implementation, Object.create(newTarget.prototype as object), args);
}

/** The implementations of one function mock, as stubs in the engine. */
export class Behaviour {
  /** The stubs declared inside each `withImplementation` that is running. */
  private readonly temporary: Expectation[][] = [];
  /** The count of the runner's resets when the fallback was last put in force. A later reset drops it. */
  private fallbackSince: number | undefined;
  private readonly stubs: StubList<Stub>;
  /** Whether the test has ever given it a function to run, as opposed to a value. */
  hasImplementation: boolean;

  constructor(
    private readonly member: Member,
    readonly fallback: Implementation,
  ) {
    this.stubs = new StubList(member, ({ kind }) => TIERS[kind] > 0);
    this.fallbackSince = fallback && runnerResets();
    this.hasImplementation = fallback !== undefined;
  }

  /** Jest's reset drops the implementation that a mock was made with, and Vitest's brings it back. */
  activeFallback(): Implementation {
    if (!this.fallback) return undefined;
    const isActive = this.fallbackSince === runnerResets() || (IS_VITEST && this.fallbackSince !== undefined);
    return isActive ? this.fallback : undefined;
  }

  restoreFallback(): void {
    this.fallbackSince = runnerResets();
  }

  /** The rank of a stub of this kind that is declared now. */
  rankFor(kind: StubKind): number | undefined {
    return rankInTier(TIERS[kind] + 4 * this.temporary.length, kind.endsWith('once') ? 'oldest' : 'newest');
  }

  add(
    kind: StubKind,
    pattern: Pattern,
    implementation: Implementation,
    site: Site | undefined,
    rank = this.rankFor(kind),
  ): Expectation {
    const isOnce = kind.endsWith('once');
    const answer: Answer = {
      type: 'run',
      run: (call) => runImplementation(implementation, call, call.receiver),
    };
    const expectation = addStub(pattern, site, isOnce ? [answer, { type: 'fallThrough' }] : [answer], rank);
    this.temporary.at(-1)?.push(expectation);

    this.stubs.add({ kind, expectation, implementation });
    return expectation;
  }

  /** Oldest first. */
  inForce(kind: StubKind): Stub[] {
    return this.stubs.inForce().filter((stub) => stub.kind === kind);
  }

  /** Drops the function's implementation. The `Once` implementations stay. */
  unset(): void {
    for (const { expectation } of [...this.inForce('plain'), ...this.inForce('calledWith')])
      expectation.withdraw();
    if (!IS_VITEST) this.fallbackSince = undefined;
  }

  reset(): void {
    dropStubs(this.member, (member) => member === this.member);
    if (!IS_VITEST) this.fallbackSince = undefined;
  }

  /** Sets aside all that is in force, until the function that it gives is called. */
  override(implementation: Implementation, site: Site | undefined): () => void {
    const declared: Expectation[] = [];
    this.temporary.push(declared);
    this.add('plain', anyUseOf(this.member), implementation, site);
    return () => {
      this.temporary.splice(this.temporary.indexOf(declared), 1);
      for (const expectation of declared) expectation.withdraw();
    };
  }
}
