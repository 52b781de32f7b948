import type { Site } from '../base/location.js';
import { shared } from '../base/shared.js';
import type { Settlement } from '../values/platform-state.js';
import { restoreArguments, type Snapshot, usablePartOf } from '../values/snapshot.js';
import { inheritedBy, type Interaction, isProperty, isWithinAny, type Member, RESULT } from './member.js';
import type { InvocationKind } from './options.js';
import { memberOf } from './registry.js';

/** What only some invocations need. It is kept apart so that the others stay small. */
export interface Details {
  site: Site | undefined;
  snapshot: Snapshot | undefined;
  settlement: Settlement | undefined;
  /** The call's number among the calls of the runner's own mocks. `NaN` if that can no longer be known. */
  runnerOrder: number | undefined;
  /**
   * The calls and reads that returned the mock on which this invocation was made. For `db.table().first()`, the
   * invocation of `first` links to that of `table`.
   */
  links: readonly Invocation[] | undefined;
  /**
   * The start of a chain that answered this call. Several chains may start alike, so the use moves to another
   * start when the chain's end shows which one was meant.
   */
  creditedTo: { uses: number } | undefined;
  /** The objects in its arguments that exceeded the budget for copies, and so are known only as they are now. */
  uncopied: object[] | undefined;
  /** Whether it lies in a block's log without being part of the set-up, as the work that a test has left behind does. */
  isStray: boolean;
}

/**
 * How an invocation counts for `verifyNoMoreInteractions` and its kin. It is `verified` once a verification has
 * found it or a required stub has answered it. A `lookup` is a read that leaves the log if its member turns out to
 * be a method. An `incidental` one, such as a spied object's use of its own field, is seen only by a pattern that
 * names it. An `ambiguous` one may have been no interaction at all: `socket.bind(address)` looks like the `bind` that
 * every function has.
 */
export type Status = 'unverified' | 'verified' | 'lookup' | 'incidental' | 'ambiguous';

export const NO_ARGUMENTS: readonly unknown[] = [];

/** An interaction that happened. */
export class Invocation implements Interaction {
  status: Status = 'unverified';
  outcome: 'incomplete' | 'return' | 'throw' = 'incomplete';
  result: unknown = undefined;
  details: Details | undefined = undefined;
  /** The stub or action that answered it. */
  answeredBy: object | undefined = undefined;
  /** Whether no stub, value, original, default or fallback answered the invocation. */
  isMiss = false;
  /** Whether a verification that passed has matched it. No other check is then taken to mean it. */
  isAccountedFor = false;

  constructor(
    readonly member: Member,
    readonly kind: InvocationKind,
    public args: readonly unknown[],
    readonly order: number,
    /** The `this` of a call, or the `new.target` of a construction. */
    readonly receiver: unknown,
  ) {}
}

export function detailsOf(invocation: Invocation): Details {
  return (invocation.details ??= {
    site: undefined,
    snapshot: undefined,
    settlement: undefined,
    runnerOrder: undefined,
    links: undefined,
    creditedTo: undefined,
    uncopied: undefined,
    isStray: false,
  });
}

/** The arguments as they were at the call: the very objects, or copies if any has changed since. */
export function argumentsAtCall({ args, details }: Invocation): readonly unknown[] {
  return details?.snapshot ? restoreArguments(args, details.snapshot) : args;
}

/** The same for the test's own code. A built-in that cannot be made anew, such as a signal, stays the very object. */
export function argumentsForTest({ args, details }: Invocation): unknown[] {
  return [...(details?.snapshot ? restoreArguments(args, usablePartOf(details.snapshot)) : args)];
}

export function markVerified(invocation: Invocation): void {
  if (invocation.status !== 'incidental') invocation.status = 'verified';
}

export function isInteractionWith(subjects: Member[], invocation: Invocation): boolean {
  const { status, member } = invocation;
  return status !== 'incidental' && status !== 'ambiguous' && isWithinAny(member, subjects);
}

export function interactionsWith(subjects: Member[], log: Invocation[]): Invocation[] {
  return log.filter((invocation) => isInteractionWith(subjects, invocation));
}

export function isCall({ kind }: Interaction): boolean {
  return kind === 'call' || kind === 'construction';
}

export function isInvocation(interaction: Interaction): interaction is Invocation {
  return 'order' in interaction;
}

/** Whether the call has returned the mock that it was made on, as `where` does in `query.where('a').first()`. */
export function isSelfReturning({ kind, member, result }: Invocation): boolean {
  return kind === 'call' && isProperty(member) && memberOf(result) === member.parent;
}

/**
 * The calls and reads that had returned `holder`, which is the invocation's member or a member above that. There are
 * several if a method has returned `this` on the way. The latest comes last.
 */
export function linksTo({ details }: Invocation, holder: Member): Invocation[] {
  const links = details?.links?.filter(({ result }) => memberOf(result) === holder) ?? [];
  // A result that was made outside the test knows the call that first gave it.
  const { origin } = holder;
  return origin && isInvocation(origin) && links.every(isSelfReturning) ? [origin, ...links] : links;
}

/** Where the invocations that came after the time `order` start in a log. */
export function indexAfter(log: readonly Invocation[], order = 0): number {
  let [low, high] = [0, log.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (log[middle]!.order <= order) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The same invocation with a status of its own, and perhaps as a use of another member. */
export function copyOfInvocation(invocation: Invocation, member = invocation.member): Invocation {
  const { kind, args, order, receiver } = invocation;
  const changes = { member, details: detailsOf(invocation) };
  return Object.assign(new Invocation(member, kind, args, order, receiver), invocation, changes);
}

const isOwnInstance = ({ kind, member, result }: Invocation): boolean =>
  kind === 'construction' && memberOf(result)?.parent === member;

/**
 * The canonical members of all the patterns that may mean this invocation. Gives nothing if it was made on the result
 * of a call, since a pattern of any member may then lead to it.
 */
export function membersMeaning({ member, details }: Invocation): Member[] | undefined {
  if (details?.links && !details.links.every(isOwnInstance)) return undefined;
  for (let step: Member | undefined = member; step; step = step.parent)
    if (step.key === RESULT && step.origin?.kind !== 'construction') return undefined;
  const members = [member, ...member.mock.typing.aliasesOf(member)].flatMap((each) => [
    each,
    ...inheritedBy(each),
  ]);
  return [...new Set(members.map(({ canonical }) => canonical))];
}

const clock = shared('clock', () => ({ now: 0 }));

/** Orders invocations and stubs against each other. */
export function tick(): number {
  return ++clock.now;
}

/** The construction that gave each real instance of a spied class. */
export const constructions = shared('constructions', () => new WeakMap<object, Invocation>());

/**
 * An instance of a subclass of a mocked class is not a mock, nor is the `this` of a `thenCall`. This is the mock from which
 * it gets the members that it lacks.
 */
export const instanceMocks = shared('mocks of instances', () => new WeakMap<object, Member>());
