import { createError, UnexpectedCallError } from '../../base/errors.js';
import { captureStack, type Site } from '../../base/location.js';
import { quietly } from '../../base/mode.js';
import type { Member } from '../../model/member.js';
import type { Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';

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
