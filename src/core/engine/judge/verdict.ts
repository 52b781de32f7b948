import { createError, type Sides, VerificationError, withSides } from '../../base/errors.js';
import type { Site } from '../../base/location.js';
import { quietly } from '../../base/mode.js';
import type { Doubt } from '../../model/doubt.js';
import { type Invocation, tick } from '../../model/invocation.js';
import type { Pattern } from '../../model/pattern.js';
import { countAssertion, currentScope } from '../../model/state.js';
import { sidesOf } from '../../report/closest.js';
import { meaningOf } from '../answer/meaning.js';
import { requireProof } from './proof.js';

/** The outcome of a check, which the functions throw and the `expect` matchers report. */
export interface Verdict {
  pass: boolean;
  /** Why the check failed. If it passed, why that is a failure under `.not`. */
  explain(): string;
  /** The pattern that matched too seldom, if that is why the check failed. */
  missing?(): { pattern: Pattern; log: Invocation[] } | false;
  /** The effects of a verification that has passed. */
  commit?(): void;
  /**
   * A call that the check may have meant. This is asked only when the outcome would let the test go on: `pass` is
   * true, or false under `.not`.
   */
  doubt?: () => Doubt | undefined;
}

export function enforce(judge: () => Verdict): void {
  countAssertion();
  carryOut(quietly(judge));
}

/** The report of a check that fails. The test remembers it, to tell whether the wanted call came too late. */
export function reportOf(verdict: Verdict): { text: string; sides: Sides | undefined } {
  return quietly(() => {
    const { pattern, log = [] } = verdict.missing?.() || {};
    const call = pattern && log.find((each) => meaningOf(pattern, each) === 'not copied');
    if (call) requireProof({ reason: 'not copied', call, pattern });
    const text = verdict.explain();
    if (pattern) noteIfExpected(pattern);
    currentScope().problems.failedCheck = { text, pattern, order: tick() };
    return { text, sides: pattern && sidesOf(pattern, log) };
  });
}

export function carryOut(verdict: Verdict): void {
  if (verdict.pass) return accept(verdict);
  const { text, sides } = reportOf(verdict);
  throw withSides(createError(VerificationError, text), sides);
}

/** Lets the test go on after a check, unless the check's outcome is inconclusive. */
export function accept(verdict: Verdict, site?: Site): void {
  if (verdict.doubt) requireProof(quietly(verdict.doubt), site);
  if (verdict.pass) verdict.commit?.();
}

/** If the test now fails for lack of this call, its report may say why the test expected it. */
export function noteIfExpected(pattern: Pattern): void {
  const note = pattern.member.mock.dialect.whyAbsent?.(pattern);
  if (note) currentScope().problems.notes.push(() => note);
}
