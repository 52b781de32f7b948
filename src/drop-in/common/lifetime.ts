import type { Site } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { noteNamed } from '../../core/engine/describe/describe.js';
import { declareStub } from '../../core/engine/describe/register.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { forgetInvocations, forgetStubs, type Selection } from '../../core/engine/scope/reset.js';
import type { Answer } from '../../core/model/answer.js';
import { EndedStubs } from '../../core/model/ended-stubs.js';
import type { Expectation } from '../../core/model/expectation.js';
import type { Member } from '../../core/model/member.js';
import type { Options } from '../../core/model/options.js';
import type { Pattern } from '../../core/model/pattern.js';
import { outermostScope, type Scope } from '../../core/model/scope.js';
import { state } from '../../core/model/state.js';

// The other libraries know nothing of tests or blocks. So whatever is done outside a test lasts for
// the file, and a mock may serve any test. Only what a test does ends with it.

export function dropInOptions(): Options {
  const { strict, lenient = true } = state.settings;
  return { strict, lenient, shared: true };
}

/** The scope that a stub declared now belongs to. */
export function stubbingScope(member: Member): Scope {
  const scope = scopeFor(member);
  return scope.kind === 'block' ? outermostScope(scope) : scope;
}

/** The scopes whose drop-in stubs are in force, outermost first. */
export function scopesInForce(member: Member): Scope[] {
  const scope = stubbingScope(member);
  return scope.parent ? [outermostScope(scope), scope] : [scope];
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
  if (scope.kind === 'test')
    (outermostScope(scope).endedStubs ??= new EndedStubs()).add({ expectation, test: scope });
  return expectation;
}

export function addAnswers(expectation: Expectation, answers: Answer[]): void {
  for (const answer of answers) expectation.steps.push({ answer, count: undefined });
  expectation.updateBounds();
}

export function clearCalls(member: Member, isSelected: Selection): void {
  quietly(forgetInvocations, scopeFor(member), isSelected);
}

/** Drops stubs for good, those from outside the test too. */
export function dropStubs(member: Member, isSelected: Selection): void {
  const scope = scopeFor(member);
  const outermost = outermostScope(scope);
  for (const holder of new Set([scope, outermost])) quietly(forgetStubs, holder, isSelected);
  for (const { expectation } of outermost.endedStubs?.of(member.mock) ?? []) {
    if (isSelected(expectation.pattern.member)) expectation.withdraw();
  }
}
