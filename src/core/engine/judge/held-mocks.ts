import { findDescriptor } from '../../base/values.js';
import { NOTHING } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import type { Doubt } from '../../model/doubt.js';
import { copyOfInvocation, interactionsWith, Invocation } from '../../model/invocation.js';
import { childOf, isWithin, type Member } from '../../model/member.js';
import { memberOf } from '../../model/registry.js';
import { isRunnerMock } from '../../model/runner-mock.js';
import { optionsIn, type Scope, unseenSetUpOf, visibleLog } from '../../model/scope.js';

// A function that a mock holds in `values` or in an assigned field is called with no engine in between. If it is a
// mock itself, its own log tells.

function heldValues(scope: Scope, subject: Member): [Member, unknown][] {
  const assigned: Member[] = [];
  for (let holder: Scope | undefined = scope; holder; holder = holder.parent)
    assigned.push(...(holder.values.assigned?.keys() ?? []));
  const members = [
    ...backingOf(subject)
      .storedKeys(subject)
      .map((key) => childOf(subject, key)),
    ...assigned.filter((member) => isWithin(member, subject)),
  ];
  // A getter among the `values` must not run. Its member is data, whose reads are logged.
  const isGetter = ({ mock, parent, key }: Member): boolean =>
    !parent?.parent && findDescriptor(optionsIn(scope, mock)?.values ?? {}, key)?.get !== undefined;
  return members
    .filter((member) => !isGetter(member))
    .map((member) => [member, backingOf(member).storedValue(scope, member)]);
}

/** A call of a function mock, ours or the runner's, that one of the subjects holds as a value. */
export function doubtAboutHeldMocks(
  scope: Scope,
  subjects: Member[],
  among: 'all' | 'unverified',
  after = 0,
): Doubt | undefined {
  for (const [member, value] of subjects.flatMap((subject) => heldValues(scope, subject))) {
    const [args] = isRunnerMock(value) ? value.mock.calls : [];
    // The runner's mock does not tell what has been verified.
    if (args && among === 'all')
      return {
        reason: 'held mock',
        call: new Invocation(member, 'call', args, 0, undefined),
        isDecisive: true,
      };
    const held = typeof value === 'function' ? memberOf(value) : undefined;
    const calls = held ? interactionsWith([held], unseenSetUpOf(scope).concat(visibleLog(scope))) : [];
    const call = calls.find(
      ({ status, order }) => order > after && (among === 'all' || status !== 'verified'),
    );
    if (call) return { reason: 'held mock', call: copyOfInvocation(call, member), isDecisive: false };
    // A partial value of a deep mock holds further values.
    const nested =
      value === NOTHING && member.mock.typing.isDeep && doubtAboutHeldMocks(scope, [member], among, after);
    if (nested) return nested;
  }
  return undefined;
}
