import { detailsOf, type Invocation } from '../../model/invocation.js';
import type { MemberState } from '../../model/member-state.js';
import { registry } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { placeholderFor } from '../../values/copy.js';
import type { Depth } from '../../values/kind.js';
import { heldIn, type Parts } from '../../values/parts.js';
import {
  costOf,
  isCopiedAt,
  isSameSnapshot,
  keepParts,
  restoreArguments,
  type Snapshot,
  weightOf,
} from '../../values/snapshot.js';

const VALUES_PER_CALL = 1000;
/**
 * An instance may lead to a whole application. Once a test's log has this weight, instances are no longer copied.
 */
const WEIGHT_WITH_INSTANCES = 1_000_000;
const CALLS_WITH_PRIVATE_FIELDS = 100;

function withNewObjects(known: object[] | undefined, values: readonly unknown[]): object[] | undefined {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value !== 'object' || value === null) continue;
    if (!known) known = [value];
    else if (!known.includes(value)) known.push(value);
  }
  return known;
}

/** Adds the containers that it meets to `pending`. */
function takeSnapshot(pending: object[], depth: Depth): Snapshot | undefined {
  let snapshot: Parts[] | undefined;
  let budget = VALUES_PER_CALL;
  // Breadth first, so that the budget goes to what is nearest to the call.
  for (const container of pending) {
    const parts = registry.get(container) ? undefined : keepParts(container, depth, budget);
    if (!parts) continue;
    if (snapshot) snapshot.push(parts);
    else snapshot = [parts];
    budget -= costOf(parts);
    withNewObjects(pending, heldIn(parts));
  }
  // The slice drops the spare capacity that a grown array keeps.
  return snapshot && snapshot.length > 1 ? snapshot.slice() : snapshot;
}

function depthFor(scope: Scope, memberState: MemberState): Depth {
  if (scope.log.weight > WEIGHT_WITH_INSTANCES) return 'data';
  return memberState.logged <= CALLS_WITH_PRIVATE_FIELDS ? 'private fields' : 'instances';
}

/** The values that could have changed since the call, and that the snapshot had no room for. */
function uncopiedAmong(values: readonly unknown[], snapshot: Snapshot = []): object[] {
  const copied = new Set(snapshot.map(({ container }) => container));
  const isCopyable = (value: object): boolean => !registry.get(value) && isCopiedAt('instances', value);
  return values.filter(
    (value): value is object =>
      typeof value === 'object' && !!value && !copied.has(value) && isCopyable(value),
  );
}

/** The arguments as they were at the call, with a placeholder that may equal anything for each part that was not copied. */
export function argumentsWithPlaceholders({ args, details }: Invocation): readonly unknown[] {
  const snapshot = details?.snapshot ?? [];
  const held = snapshot.flatMap(heldIn);
  const uncopied = uncopiedAmong([...args, ...held], snapshot);
  return restoreArguments(args, snapshot, new Map(uncopied.map((part) => [part, placeholderFor(part)])));
}

export function keepArguments(scope: Scope, memberState: MemberState, invocation: Invocation): void {
  const objects = state.settings.snapshotArguments ? withNewObjects(undefined, invocation.args) : undefined;
  const snapshot = objects && takeSnapshot(objects, depthFor(scope, memberState));
  if (objects && objects.length > (snapshot?.length ?? 0) && uncopiedAmong(objects, snapshot).length > 0)
    detailsOf(invocation).isPartlyCopied = true;
  if (!snapshot) return;
  if (!isSameSnapshot(memberState.lastSnapshot, snapshot)) {
    memberState.lastSnapshot = snapshot;
    scope.log.weight += weightOf(snapshot);
  }
  detailsOf(invocation).snapshot = memberState.lastSnapshot;
}
