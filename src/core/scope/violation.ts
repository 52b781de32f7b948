import { createError, UnexpectedCallError } from '../errors.js';
import { captureStack, type Site } from '../location.js';
import type { Member } from '../mock/member.js';
import { quietly, state } from '../state.js';
import type { Scope } from './scope.js';

const VIOLATIONS_KEPT = 20;

/** Remembers a violation, so that catching it changes nothing, and gives the error to throw. */
export function violation(scope: Scope, member: Member, explain: (site: Site | undefined) => string): Error {
  const site = captureStack();
  const text = quietly(() => explain(state.settings.locations ? site : undefined));
  if (!scope.violations.some((known) => known.text() === text)) {
    if (scope.violations.length < VIOLATIONS_KEPT) scope.violations.push({ member, site, text: () => text });
    else scope.violationsLeftOut++;
  }
  return createError(UnexpectedCallError, text, site);
}
