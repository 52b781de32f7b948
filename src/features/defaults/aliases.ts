// A deep mock gives a new mock for each new call, where the real code may give an object that it gave before. An upper
// bound has to count the calls on either.

import { earlierResult } from '../../core/engine/answer/results.js';
import { copyOfInvocation, isInvocation } from '../../core/model/invocation.js';
import { childOf, type Member, nearestResult, RESULT, resultOf } from '../../core/model/member.js';
import { objectTypeOf } from './member-types.js';

/** In a long chain of one type, only the results nearest to its start and its end are kept. */
const KEPT_AT_EACH_END = 8;

/** Whether the type of `member` has all that the type of `model` has, as another instantiation of a generic type does. */
function isOfTypeOf(model: Member, member: Member): boolean {
  const [wanted, own] = [objectTypeOf(model), objectTypeOf(member)];
  return !!wanted && !!own && Object.keys(wanted.members).every((key) => Object.hasOwn(own.members, key));
}

/** The results of the same call with fewer arguments, and of the same call of each member that its callee may be. */
function siblingsOf(result: Member, callees: Member[]): Member[] {
  const call = result.origin;
  if (!call || !isInvocation(call) || call.kind !== 'call') return [];
  const shorter = call.args.map((_, length) => call.args.slice(0, length));
  return [
    ...[call.member, ...callees].flatMap((callee) =>
      shorter.flatMap((args) => earlierResult(callee, args) ?? []),
    ),
    ...callees.map((callee) => earlierResult(callee, call.args) ?? resultOf(copyOfInvocation(call, callee))),
  ];
}

/** The aliases of the member, and those of its parent. Finding them together visits each link of a chain once. */
function aliasesAlong(member: Member): [own: Member[], ofParent: Member[]] {
  const { parent, key } = member;
  if (!parent || !nearestResult(member)) return [[], []];
  const [ofParent, ofReceiver] = aliasesAlong(parent);
  if (key !== RESULT) return [ofParent.map((alias) => childOf(alias, key)), ofParent];
  const receiver = parent.parent;
  const receivers =
    receiver && member.origin?.kind === 'call' && isOfTypeOf(receiver, member)
      ? [receiver, ...ofReceiver]
      : [];
  const own = [...new Set([...siblingsOf(member, ofParent), ...receivers])].filter(
    (alias) => alias !== member,
  );
  own.splice(KEPT_AT_EACH_END, Math.max(0, own.length - 2 * KEPT_AT_EACH_END));
  return [own, ofParent];
}

/**
 * For `reply.code(500).send`, `reply.send`: the real `code` may return its receiver, although its type does not say `this`.
 * For `http.create({ base }).get`, `http.create().get`: a test that fetches the client need not know its arguments.
 */
export function aliasesOf(member: Member): Member[] {
  return aliasesAlong(member)[0];
}
