import { createError, misuse, VerificationError, withSides, type Sides } from '../../base/errors.js';
import { quietly } from '../../base/mode.js';
import { tick } from '../../model/clock.js';
import type { Invocation } from '../../model/invocation.js';
import type { Pattern } from '../../model/pattern.js';
import { currentScope, state } from '../../model/state.js';
import { sidesOf } from '../../report/closest.js';

/** The outcome of a check, which the functions throw and the `expect` matchers report. */
export interface Verdict {
  pass: boolean;
  /** Why it failed; or if it passed, why that fails under `.not`. */
  explain(): string;
  /** What did not happen, if that is why it failed. */
  missing?(): { pattern: Pattern; log: Invocation[] } | false;
  /** The effects of a verification that has passed. */
  commit?(): void;
  /** Why the outcome cannot be trusted, if the check is to pass by it. Under `.not`, it does so when `pass` is false. */
  doubt?(): string | undefined;
}

export function enforce(judge: () => Verdict): void {
  state.runner?.countAssertion();
  carryOut(quietly(judge));
}

/** The report of a check that fails. The test remembers it, to tell whether the wanted call came too late. */
export function reportOf(verdict: Verdict): { text: string; sides: Sides | undefined } {
  return quietly(() => {
    const text = verdict.explain();
    const { pattern, log } = verdict.missing?.() || {};
    currentScope().failedCheck = { text, pattern, order: tick() };
    return { text, sides: pattern && sidesOf(pattern, log!) };
  });
}

export function carryOut(verdict: Verdict): void {
  if (verdict.pass) return accept(verdict);
  const { text, sides } = reportOf(verdict);
  throw withSides(createError(VerificationError, text), sides);
}

/** Lets a check pass by its verdict, unless that would be an accident. */
export function accept(verdict: Verdict): void {
  const doubt = verdict.doubt && quietly(() => verdict.doubt!());
  if (doubt) throw misuse(doubt);
  if (verdict.pass) verdict.commit?.();
}
