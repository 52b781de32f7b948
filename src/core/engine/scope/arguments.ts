import { isObject } from '../../base/values.js';
import { isMockValue } from '../../matching/identity.js';
import { detailsOf, type Invocation } from '../../model/invocation.js';
import type { MemberState } from '../../model/member-state.js';
import { memberOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { placeholderFor } from '../../values/copy.js';
import { kindOf } from '../../values/kinds.js';
import { heldIn, type Parts } from '../../values/parts.js';
import {
  costOf,
  isCopied,
  isSameSnapshot,
  keepParts,
  restoreArguments,
  type Snapshot,
  weightOf,
} from '../../values/snapshot.js';

// docs/arguments.md states these budgets.
const VALUES_PER_CALL = 50_000;
/** For what lies in an instance that another instance holds, since that may lead to a whole application. */
const LINKED_VALUES = 1000;
/** A test that has copied this many values is in a loop, and each further call has only the small budget. */
const VALUES_PER_TEST = 2_000_000;
const DEEPEST = 500;
const CALLS_WITH_PRIVATE_FIELDS = 1000;

/** Whether the log would copy the value if its budget were endless. */
function isCopyable(value: unknown): value is object {
  if (!isObject(value)) return false;
  return memberOf(value) ? isMockValue(value) : typeof value === 'object' && isCopied(value);
}

function takeSnapshot(scope: Scope, call: Invocation, withPrivateFields: boolean): Snapshot {
  const snapshot: Parts[] = [];
  const budgets = {
    own: scope.log.copied > VALUES_PER_TEST ? LINKED_VALUES : VALUES_PER_CALL,
    linked: LINKED_VALUES,
  };
  /** Each object with what lies on the way to it. Breadth first, so that the budget goes to what is nearest. */
  const pending = new Map<object, { depth: number; instances: number }>();
  const add = (values: readonly unknown[], way: { depth: number; instances: number }): void => {
    for (const value of values) if (isCopyable(value) && !pending.has(value)) pending.set(value, way);
  };
  add(call.args, { depth: 1, instances: 0 });
  for (const [container, way] of pending) {
    const member = memberOf(container);
    const instances = way.instances + Number(!member && kindOf(container).copiedFrom === 'instances');
    const budget = instances > 1 ? 'linked' : 'own';
    const parts =
      way.depth > DEEPEST
        ? null
        : (member?.mock.givenPartsOf(member) ?? keepParts(container, withPrivateFields, budgets[budget]));
    if (parts === null) (detailsOf(call).uncopied ??= []).push(container);
    if (!parts) continue;
    snapshot.push(parts);
    budgets[budget] -= costOf(parts);
    scope.log.copied += costOf(parts);
    add(heldIn(parts), { depth: way.depth + 1, instances });
  }
  // The slice drops the spare capacity that a grown array keeps.
  return snapshot.slice();
}

/** The arguments as they were at the call, with a placeholder that may equal anything for each part that was not copied. */
export function argumentsWithPlaceholders({ args, details }: Invocation): readonly unknown[] {
  const placeholders = new Map(details?.uncopied?.map((part) => [part, placeholderFor(part)]));
  return restoreArguments(args, details?.snapshot ?? [], placeholders);
}

export function keepArguments(scope: Scope, memberState: MemberState, invocation: Invocation): void {
  if (!state.settings.snapshotArguments || !invocation.args.some(isCopyable)) return;
  const snapshot = takeSnapshot(scope, invocation, memberState.logged <= CALLS_WITH_PRIVATE_FIELDS);
  if (!isSameSnapshot(memberState.lastSnapshot, snapshot)) {
    memberState.lastSnapshot = snapshot;
    scope.log.weight += weightOf(snapshot);
  }
  detailsOf(invocation).snapshot = memberState.lastSnapshot;
}
