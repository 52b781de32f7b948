import {
  anyUseOf,
  enqueue,
  scopeFor,
  state,
  tick,
  type Answer,
  type AnyFunction,
  type Expectation,
  type Interaction,
  type Member,
  type Pattern,
  type Site,
} from '../../surfaces/drop-in.js';
import { addStub, dropStubs, scopesInForce, stubbingScope } from '../common/lifetime.js';
import { IS_VITEST } from './flavour.js';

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
  expectation: Expectation;
  implementation: Implementation;
}

type Stubs = Partial<Record<StubKind, Stub[]>>;

/** Far more than the clock ever counts, so that a tier outranks any age. */
const TIER = 2 ** 40;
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
  /** The number of the runner's resets at which the fallback was last put in force. */
  private fallbackSince: number | undefined;

  constructor(
    private readonly member: Member,
    readonly fallback: Implementation,
  ) {
    if (fallback) scopeFor(member);
    this.fallbackSince = state.runnerResets;
  }

  /** Jest's reset drops the implementation that a mock was made with, and Vitest's brings it back. */
  activeFallback(): Implementation {
    const isActive =
      this.fallbackSince === state.runnerResets || (IS_VITEST && this.fallbackSince !== undefined);
    return isActive ? this.fallback : undefined;
  }

  restoreFallback(): void {
    this.fallbackSince = state.runnerResets;
  }

  add(kind: StubKind, pattern: Pattern, implementation: Implementation, site: Site | undefined): void {
    const isOnce = kind.endsWith('once');
    const tier = TIERS[kind] + 4 * this.temporary.length;
    const rank = tier === 0 ? undefined : (isOnce ? tick() : -tick()) - 2 * tier * TIER;
    const answer: Answer = {
      type: 'run',
      run: (call) => runImplementation(implementation, call, call.receiver),
    };
    const expectation = addStub(pattern, site, isOnce ? [answer, { type: 'fallThrough' }] : [answer], rank);
    this.temporary.at(-1)?.push(expectation);

    const scope = stubbingScope(this.member);
    if (!scope.cells?.has(this)) {
      // The engine asks a test's stubs first, but the queue from outside the test must stay ahead of them.
      for (const queued of this.inForce('once')) enqueue(scope, queued.expectation);
      scope.setCell(this, {});
    }
    ((scope.cells!.get(this) as Stubs)[kind] ??= []).push({ expectation, implementation });
  }

  /** Oldest first. */
  inForce(kind: StubKind): Stub[] {
    return scopesInForce(this.member)
      .flatMap((scope) => (scope.cells?.get(this) as Stubs | undefined)?.[kind] ?? [])
      .filter(({ expectation }) => !expectation.isRetired());
  }

  /** Leaves it with no implementation but its queue. */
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
