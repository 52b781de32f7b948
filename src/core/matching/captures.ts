import { misuse } from '../base/errors.js';
import { shared } from '../base/shared.js';
import { orNothing } from '../base/values.js';
import type { Invocation } from '../model/invocation.js';
import type { Capture, CaptureTarget } from '../model/member-state.js';
import { UNKNOWN_CONTENTS } from '../values/copy.js';
import { originalOf } from '../values/parts.js';
import { atStep, type PathStep } from './mismatches.js';

// A captor may lie anywhere inside an expected value, and a matcher can only say yes or no. So a captor that
// matches offers its value here. The match that is running collects the offers, and drops them if it fails.

/** The offers of the running matches, innermost last. */
const offers = shared('offers', () => ({ list: [] as Capture[], matches: 0 }));

export const NO_CAPTURES: readonly Capture[] = [];

/** Whether any captor has been put into a pattern. Until then, no stub needs a call that another has answered. */
export const captors = shared('captors', () => ({ areInUse: false }));

export function offerCapture(target: CaptureTarget, value: unknown): void {
  if (offers.matches === 0)
    throw misuse(
      "A captor stays empty inside the runner's own matchers.\nUse it in verify() or toHaveInvocation().",
    );
  offers.list.push({ target, value: originalOf(value), path: '' });
}

/** Runs a match, and gives what it captured; nothing if it failed. */
export function capturesOf<A extends unknown[]>(
  match: (...args: A) => boolean,
  ...args: A
): readonly Capture[] | undefined {
  const { list } = offers;
  const before = list.length;
  offers.matches++;
  try {
    if (!match(...args)) return undefined;
    return list.length > before ? list.slice(before) : NO_CAPTURES;
  } finally {
    offers.matches--;
    if (list.length > before) list.length = before;
  }
}

/** Runs a part of a match, whose offers stand only if that part succeeds. */
export function tentatively<A extends unknown[]>(match: (...args: A) => boolean, ...args: A): boolean {
  const { list } = offers;
  const before = list.length;
  try {
    if (match(...args)) return true;
  } catch (error) {
    if (error === UNKNOWN_CONTENTS) return true;
    throw error;
  }
  if (list.length > before) list.length = before;
  return false;
}

/** Puts back the captures that `capturesOf` took out, once it is settled that their match counts. */
export function offerAgain(captures: readonly Capture[]): true {
  if (offers.matches > 0) offers.list.push(...captures);
  return true;
}

/** Runs the match of one part of a value. The step leads to what it captures, and to where it fails. */
export function matchAtPath<A extends unknown[]>(
  step: PathStep,
  match: (...args: A) => boolean,
  ...args: A
): boolean {
  const before = offers.list.length;
  if (!atStep(step, match, ...args)) return false;
  if (offers.list.length === before) return true;
  const text = typeof step === 'object' ? `${step.name} ${String(step.argument?.[0])}` : String(step);
  for (const capture of offers.list.slice(before)) capture.path = `${text} ${capture.path}`;
  return true;
}

/** How many values the running matches have offered to captors. */
export function countOffers(): number {
  return offers.list.length;
}

/** Runs the match of one argument, and marks its offers as coming from there. */
export function atArgument(invocation: Invocation, argument: number, match: () => boolean): boolean {
  const before = offers.list.length;
  if (!matchAtPath(argument, match)) return false;
  for (const capture of offers.list.slice(before)) capture.invocation = invocation;
  return true;
}

/** Runs a match that decides no answer, as for a message. It captures nothing, and an error counts as no match. */
export function tryMatch(match: () => boolean): boolean {
  return orNothing(() => capturesOf(match)) !== undefined;
}
