import { createError, MisuseError, UnexpectedCallError } from '../../base/errors.js';
import { captureStack, type Site } from '../../base/location.js';
import { currentMode, quietly } from '../../base/mode.js';
import type { Capture } from '../../model/member-state.js';
import type { Member } from '../../model/member.js';
import type { Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { threwMessage } from '../../report/violations.js';

const VIOLATIONS_KEPT = 20;

/** Remembers a violation, so that catching it changes nothing, and gives the error to throw. */
export function violation(scope: Scope, member: Member, explain: (site: Site | undefined) => string): Error {
  const site = captureStack();
  const text = quietly(() => explain(state.settings.locations ? site : undefined));
  if (!scope.problems.violations.some((known) => known.text() === text)) {
    if (scope.problems.violations.length < VIOLATIONS_KEPT)
      scope.problems.violations.push({ member, site, text: () => text });
    else scope.problems.violationsLeftOut++;
  }
  return createError(UnexpectedCallError, text, site);
}

/** An error that asks for a stub. It is thrown into the code under test, which may catch it, so the scope remembers it. */
export function misuseInCode(scope: Scope, member: Member, text: string): Error {
  const site = captureStack();
  // Inside a callback that describes calls, the error goes to the test itself.
  if (currentMode() !== 'describing') scope.problems.thrownMisuse ??= { member, site, text: () => text };
  return createError(MisuseError, text, site);
}

/** Hands the captured values to their captors. An error from a captor's `onEach` is a violation. */
export function commitCaptures(scope: Scope, captures: readonly Capture[]): void {
  for (const { target, value, invocation, path } of captures) {
    if (!invocation) continue;
    try {
      target.accept(scope, value, `${invocation.order} ${path}`);
    } catch (error) {
      throw violation(scope, invocation.member, (site) =>
        threwMessage("A captor's onEach", invocation, error, site),
      );
    }
  }
}
