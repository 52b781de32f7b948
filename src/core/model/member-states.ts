import { Expectation } from './expectation.js';
import { MemberState, queueName } from './member-state.js';
import { inheritedBy, type Interaction, type Member } from './member.js';
import { type Scope, scopesAround } from './scope.js';

export function findMemberState(scope: Scope, { canonical }: Member): MemberState | undefined {
  return scope.stubs.members.get(canonical);
}

export function renewMemberState(scope: Scope, { canonical }: Member): MemberState {
  const memberState = new MemberState();
  scope.stubs.members.set(canonical, memberState);
  if (scope.kind === 'block') canonical.isKnownToBlocks = true;
  return memberState;
}

export function memberStateOf(scope: Scope, member: Member): MemberState {
  return findMemberState(scope, member) ?? renewMemberState(scope, member);
}

/** The enclosing block's scope. Gives nothing if no block has ever used the member, which spares the walk. */
export function outerScope(scope: Scope, member: Member): Scope | undefined {
  return member.canonical.isKnownToBlocks ? scope.parent : undefined;
}

/** Whether the member's state, or that of one which it inherits, passes `test` in this scope or in a block around it. */
export function someMemberState(
  scope: Scope,
  member: Member,
  test: (memberState: MemberState) => boolean,
): boolean {
  if (someOwnState(scope, member, test)) return true;
  for (const each of inheritedBy(member)) if (someOwnState(scope, each, test)) return true;
  return false;
}

function someOwnState(scope: Scope, member: Member, test: (memberState: MemberState) => boolean): boolean {
  for (let holder: Scope | undefined = scope; holder; holder = outerScope(holder, member)) {
    const memberState = findMemberState(holder, member);
    if (memberState && test(memberState)) return true;
  }
  return false;
}

const stubsReads = ({ reads }: MemberState): boolean => reads !== undefined;
const stubsWithin = ({ hasStubsWithin }: MemberState): boolean => hasStubsWithin;

/** Whether a read of the member is stubbed, as by `when(() => config.port)`. */
export function hasReadStub(scope: Scope, member: Member): boolean {
  return someMemberState(scope, member, stubsReads);
}

export function hasOwnReadStub(scope: Scope, member: Member): boolean {
  return someOwnState(scope, member, stubsReads);
}

/** Whether a call of the member, or anything inside it, is stubbed, as `db.users` is by `when(db.users.get)`. */
export function hasStubWithin(scope: Scope, member: Member): boolean {
  return someMemberState(scope, member, stubsWithin);
}

/** The stubs and actions of the invocation's member that are visible from `scope`. */
export function candidatesFor(scope: Scope, { member, kind }: Interaction): Expectation[] {
  const isCandidate = ({ pattern }: Expectation): boolean =>
    pattern.member.canonical === member.canonical && queueName(pattern.kind) === queueName(kind);
  return (member.canonical.isKnownToBlocks ? scopesAround(scope) : [scope])
    .flatMap(({ stubs }) => stubs.expectations.flatMap((end) => [end, ...(end.starts ?? [])]))
    .filter((each) => isCandidate(each) && !each.isWithdrawn());
}
