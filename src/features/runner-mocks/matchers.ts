// The runner's `toHaveBeenCalled…` matchers compare a mock's `.mock` by their own rules. An adapter runs each through
// this file, so that on our mocks they count the calls that they may have meant, as our own checks do.

import { quietly } from '../../core/base/mode.js';
import { shared } from '../../core/base/shared.js';
import { orNothing, withProperty } from '../../core/base/values.js';
import { meaningOf } from '../../core/engine/answer/meaning.js';
import { noteUpperBound, requireProofOfNoMore } from '../../core/engine/judge/proof.js';
import { noteIfExpected } from '../../core/engine/judge/verdict.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { candidatesIn } from '../../core/indexes/log-index.js';
import { anyUseOf, patternOf } from '../../core/matching/native-patterns.js';
import { wouldMatch } from '../../core/matching/pattern.js';
import { matcherRole, refuseAnyArgs } from '../../core/model/matcher.js';
import { Member } from '../../core/model/member.js';
import { memberOf } from '../../core/model/registry.js';
import { visibleLog } from '../../core/model/set-up-log.js';
import { state } from '../../core/model/state.js';

/** The names of those matchers. */
export const CALL_MATCHER = /^(?:toHaveBeen|toBe)(?:Last|Nth)?Called(?:With|Times|Once|ExactlyOnceWith)?$/;

export interface MatcherCall {
  name: string;
  isNot: boolean;
  subject: unknown;
  args: unknown[];
  /** Whether a failure is recorded and not thrown, as by Vitest's `expect.soft`. */
  isSoft?: boolean;
}

/** The matchers ask for the mock's name even when they pass, and finding that takes the parser. */
export const naming = shared('naming in matchers', () => ({ isPutOff: false }));

/** How many calls the matcher allows, if it has an upper bound. */
function upperBoundOf({ name, isNot, args }: MatcherCall): number | undefined {
  if (isNot) return /(?:Been|Be)Called(?:With)?$/.test(name) ? 0 : undefined;
  return name.includes('Once') ? 1 : name.endsWith('Times') ? Number(args[0]) : undefined;
}

function afterPass(member: Member, call: MatcherCall): void {
  const { name, isNot, args } = call;
  const scope = scopeFor(member);
  const expected = name.includes('Nth') ? args.slice(1) : args;
  const hasArguments = name.endsWith('With') && !name.includes('Once');
  const pattern = hasArguments ? { ...patternOf(member, 'call', expected), anyUse: true } : anyUseOf(member);
  const max = upperBoundOf(call);
  for (const each of hasArguments && !isNot ? candidatesIn(visibleLog(scope), pattern) : [])
    each.isAccountedFor ||= wouldMatch(pattern, each);
  if (max === undefined) return;
  requireProofOfNoMore(scope, pattern, max);
  noteUpperBound(scope, 0, (each) => meaningOf(pattern, each));
}

/** `run` runs the matcher itself, and gives whether the test goes on. */
export function aroundMatcher(call: MatcherCall, run: () => boolean): void {
  const { name, isNot, subject, args } = call;
  // The runners compare the number of arguments first, and would then not even ask the matcher.
  if (args.some((arg) => matcherRole(arg) === 'rest')) refuseAnyArgs();
  const member = memberOf(subject);
  const isNative = member?.mock.dialect.isNative === true;
  // Only a matcher that fails is run a second time, with the name.
  const passesUnnamed = (): boolean =>
    isNative && !call.isSoft && orNothing(() => withProperty(naming, 'isPutOff', true, run)) === true;
  const bound = isNot || /Times|Once/.test(name) ? 'other' : 'lower bound';
  let hasPassed = false;
  try {
    hasPassed = withProperty(state, 'runnerMatcher', bound, () => passesUnnamed() || run());
  } finally {
    if (!hasPassed && !isNot && member) quietly(noteIfExpected, anyUseOf(member));
  }
  if (hasPassed && member && isNative) quietly(afterPass, member, call);
}
