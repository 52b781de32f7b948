import type { Site } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { noteNamed } from '../../core/engine/describe/describe.js';
import { declareStub, enqueue } from '../../core/engine/describe/register.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { applyClearAllMocks, forgetStubs, type MemberFilter } from '../../core/engine/scope/reset.js';
import type { Answer } from '../../core/model/answer.js';
import type { Expectation } from '../../core/model/expectation.js';
import { tick } from '../../core/model/invocation.js';
import type { Member } from '../../core/model/member.js';
import type { Pattern } from '../../core/model/pattern.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { outermostScope, type Scope } from '../../core/model/scope.js';
import { currentScope, state } from '../../core/model/state.js';
import { noteDropped, rememberStub } from './earlier-tests.js';

// The other libraries know nothing of tests or blocks. So whatever is done outside a test lasts for
// the file, and a mock may serve any test. Only what a test does ends with it.

/** The scope that a stub declared now belongs to. */
function stubbingScope(member: Member): Scope {
  const scope = scopeFor(member);
  return scope.kind === 'block' ? outermostScope(scope) : scope;
}

export function addStub(
  pattern: Pattern,
  site: Site | undefined,
  answers: Answer[],
  rank?: number,
): Expectation {
  const scope = stubbingScope(pattern.member);
  noteNamed(pattern);
  const expectation = declareStub(scope, pattern, site, rank);
  addAnswers(expectation, answers);
  if (scope.kind === 'test') rememberStub(scope, expectation);
  return expectation;
}

function addAnswers(expectation: Expectation, answers: Answer[]): void {
  for (const answer of answers) expectation.steps.push({ answer, count: undefined });
  expectation.updateBounds();
}

/** Drops stubs for good, those from outside the test too. */
export function dropStubs(member: Member, isSelected: MemberFilter): void {
  const scope = scopeFor(member);
  for (const holder of new Set([scope, outermostScope(scope)])) quietly(forgetStubs, holder, isSelected);
  noteDropped(scope, member.mock, isSelected);
}

/** How often the runner has reset all its mocks, up to now. */
export function runnerResets(): number {
  applyClearAllMocks(currentScope());
  return state.runnerResets.length;
}

/** Far more than the clock ever counts, so that a tier outranks any age. */
const TIER = 2 ** 40;

/** The rank of a stub that is declared now, and answers before all stubs of lower tiers. Ordinary stubs are tier 0. */
export function rankInTier(tier: number, first: 'oldest' | 'newest'): number | undefined {
  return tier === 0 ? undefined : (first === 'oldest' ? tick() : -tick()) - 2 * tier * TIER;
}

/** Keeps an entry's notes on the stubs of one member, each for as long as its stub is in force. */
export class StubList<T extends { expectation: Expectation }> {
  private readonly byScope = new ScopeLocal<T[]>();

  /** `staysAhead` picks the stubs from outside the test that must answer before those of the test. */
  constructor(
    private readonly member: Member,
    private readonly staysAhead: (stub: T) => boolean,
  ) {}

  add(stub: T): void {
    const scope = stubbingScope(this.member);
    const known = this.byScope.get(scope);
    // The engine asks a test's stubs first, so the others have to join them.
    if (!known) for (const outer of this.inForce().filter(this.staysAhead)) enqueue(scope, outer.expectation);
    (known ?? this.byScope.set(scope, [])).push(stub);
  }

  /** Oldest first. */
  inForce(): T[] {
    const scope = stubbingScope(this.member);
    return (scope.parent ? [outermostScope(scope), scope] : [scope])
      .flatMap((each) => this.byScope.get(each) ?? [])
      .filter(({ expectation }) => !expectation.isRetired());
  }
}

/** The answers of one `when(…)`, to which the test may add more at any time. */
export class AnswerQueue {
  private stub: { expectation: Expectation; scope: Scope } | undefined = undefined;

  constructor(private readonly site: Site | undefined) {}

  add(pattern: Pattern, answers: Answer[]): void {
    const scope = stubbingScope(pattern.member);
    const earlier = this.stub?.expectation;
    if (earlier?.uses === 0 && scope.stubs.expectations.at(-1) === earlier)
      return addAnswers(earlier, answers);
    // A later answer makes the stub the newest again, and queues up behind the answers that it has left.
    const left = earlier && !earlier.isWithdrawn() && !this.stub?.scope.ended ? earlier.remainingSteps() : [];
    if (this.stub?.scope === scope) earlier?.withdraw();
    const expectation = addStub(pattern, this.site, [...left.map(({ answer }) => answer), ...answers]);
    this.stub = { scope, expectation };
  }
}
