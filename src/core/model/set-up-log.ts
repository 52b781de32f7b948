// The set-up is what was done to mocks before a test began: while its file loaded, and in the `beforeAll` hooks around it.

import { Invocation } from './invocation.js';
import { Log } from './scope-data.js';
import { Scope, scopesAround } from './scope.js';

type SetUp = NonNullable<Log['setUp']>;

const NO_SET_UP: SetUp = { version: '', all: [], seen: [], unseen: [] };
const byOrder = (a: Invocation, b: Invocation): number => a.order - b.order;

/** The invocations of the blocks around the scope, unless one of those blocks has cleared them. */
export function setUpLogOf({ parent }: Scope): Invocation[] {
  const own = parent?.log.invocations.filter(({ details }) => !details?.isStray) ?? [];
  return parent ? keptSetUpOf(parent).all.concat(own).sort(byOrder) : own;
}

/** Changes whenever the set-up of the scope does. It is empty if the blocks around the scope have logged nothing. */
function versionOf(scope: Scope): string {
  let version = '';
  for (let block = scope.parent; block; block = block.parent) {
    const { invocations } = block.log;
    if (invocations.length > 0) version += `${invocations.length} ${invocations.at(-1)?.order},`;
  }
  return (
    version &&
    version +
      scopesAround(scope)
        .map(({ log }) => log.dismissed?.size)
        .join()
  );
}

/**
 * The set-up without what the scope has cleared or included. A block is itself part of the set-up, so its checks see all
 * of that. A test sees only what was done to mocks that follow another library's rules.
 */
export function keptSetUpOf(scope: Scope): SetUp {
  const [{ log }, version] = [scope, versionOf(scope)];
  if (!version) return NO_SET_UP;
  if (log.setUp?.version === version) return log.setUp;
  const all = setUpLogOf(scope).filter((each) => !log.dismissed?.has(each));
  const isSeen = ({ member }: Invocation): boolean => scope.kind === 'block' || !member.mock.dialect.isNative;
  return (log.setUp = {
    version,
    all,
    seen: all.filter(isSeen),
    unseen: all.filter((each) => !isSeen(each)),
  });
}

/** The invocations that a check in this scope looks at, in order. */
export function visibleLog(scope: Scope): Invocation[] {
  const [{ seen }, { invocations }] = [keptSetUpOf(scope), scope.log];
  return seen.length === 0 ? invocations : seen.concat(invocations).sort(byOrder);
}

/** The part of the set-up that a test's checks do not look at. */
export function unseenSetUpOf(scope: Scope): Invocation[] {
  return keptSetUpOf(scope).unseen;
}
