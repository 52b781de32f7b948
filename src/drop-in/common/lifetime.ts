import {
  declareStub,
  EndedStubs,
  forgetInvocations,
  forgetStubs,
  noteNamed,
  outermostScope,
  quietly,
  scopeFor,
  state,
  type Answer,
  type Expectation,
  type Member,
  type Options,
  type Pattern,
  type Scope,
  type Selection,
  type Site,
} from '../../surfaces/drop-in.js';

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
