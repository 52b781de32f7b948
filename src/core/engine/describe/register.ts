import { ANY_TIMES } from '../../base/count.js';
import type { Site } from '../../base/location.js';
import { ExpectationQueue } from '../../indexes/stub-index.js';
import { Expectation } from '../../model/expectation.js';
import { queueName } from '../../model/member-state.js';
import { memberStateOf } from '../../model/member-states.js';
import type { Pattern } from '../../model/pattern.js';
import type { Scope } from '../../model/scope.js';
import { leniencyIn, state } from '../../model/state.js';
import { noteSetUp } from '../scope/ownership.js';
import { listIfUnused } from '../scope/unused-lines.js';

export function enqueue(scope: Scope, expectation: Expectation): void {
  const { member, kind } = expectation.pattern;
  const memberState = memberStateOf(scope, member);
  const name = queueName(kind);
  (memberState[name] ??= new ExpectationQueue()).add(expectation);
  member.mock.hasReadStubs ||= name === 'reads';
  if (name === 'calls') memberState.hasStubsWithin = true;
  for (let above = member.parent; above?.parent; above = above.parent)
    memberStateOf(scope, above).hasStubsWithin = true;
}

/**
 * Puts an expectation in force. With `withStarts`, each call that leads up to it in a chain gets an expectation
 * too.
 */
export function register(scope: Scope, expectation: Expectation, withStarts = true): void {
  noteSetUp(scope, expectation.pattern.member.mock, expectation.site);
  scope.stubs.expectations.push(expectation);
  state.audit?.noteStub(scope, expectation);
  enqueue(scope, expectation);
  for (let via = expectation.pattern.via; via && withStarts; via = via.via) {
    const start = new Expectation(via, expectation.site, true);
    start.steps.push({ answer: { type: 'chain' }, count: ANY_TIMES });
    start.end = expectation;
    (expectation.starts ??= []).push(start);
    enqueue(scope, start);
  }
}

/** Puts a stub in force that has no steps yet. */
export function declareStub(
  scope: Scope,
  pattern: Pattern,
  site: Site | undefined,
  rank?: number,
): Expectation {
  const lenient = leniencyIn(scope, pattern.member.mock);
  const isFromBeforeEach = scope.phase === 'beforeEach';
  const isExcused = lenient === 'beforeEach' ? isFromBeforeEach : lenient !== false;
  const expectation = new Expectation(pattern, site, isExcused || scope.kind === 'block');
  expectation.isFromBeforeEach = isFromBeforeEach;
  expectation.fixedRank = rank;
  expectation.stage = scope.stage;
  register(scope, expectation);
  for (const each of isFromBeforeEach ? [expectation, ...(expectation.starts ?? [])] : [])
    (memberStateOf(scope, each.pattern.member).defaults ??= []).push(each);
  if (lenient === 'warn') listIfUnused(scope, expectation);
  return expectation;
}
