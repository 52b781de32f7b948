import type { Invocation } from './invocation.js';
import type { Scope } from './scope.js';

/** What was done to mocks while the file loaded and in the `beforeAll` hooks around the scope, unless a hook cleared it. */
export function setUpLogOf(scope: Scope): Invocation[] {
  const { parent } = scope;
  if (!parent) return [];
  const { dismissed, invocations } = parent.log;
  const outer = setUpLogOf(parent).filter((each) => !dismissed?.has(each));
  return outer.concat(invocations.filter(({ details }) => !details?.isStray));
}

/** The part of the set-up's log that the scope has neither cleared nor included in its own. */
export function unseenSetUpOf(scope: Scope): Invocation[] {
  const { dismissed, included } = scope.log;
  return setUpLogOf(scope).filter((each) => !dismissed?.has(each) && !included?.has(each));
}
