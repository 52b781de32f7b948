import { detailsOf, type Invocation } from '../../model/invocation.js';
import type { Ledger } from '../../model/ledger.js';
import type { Scope } from '../../model/scope.js';
import { isSameSnapshot, shareKeys, weightOf, type Contents, type Snapshot } from '../../model/snapshot.js';
import { state } from '../../model/state.js';
import { shapeOf, type Depth } from './shapes.js';

const VALUES_PER_CALL = 1000;
/** An instance may lead to a whole application. Past this weight, a test keeps instances by reference. */
const WEIGHT_WITH_INSTANCES = 1_000_000;
const CALLS_WITH_PRIVATE_FIELDS = 100;

function contentsOf(container: object, depth: Depth, budget: number): Contents | undefined {
  try {
    return shapeOf(container, depth)?.read(container, budget);
  } catch {
    // A revoked proxy, or an object that only looks like a Map.
    return undefined;
  }
}

function withNewObjects(known: object[] | undefined, values: readonly unknown[]): object[] | undefined {
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    if (!known) known = [value];
    else if (!known.includes(value)) known.push(value);
  }
  return known;
}

function takeSnapshot(pending: object[], depth: Depth): Snapshot | undefined {
  let snapshot: Contents[] | undefined;
  let budget = VALUES_PER_CALL;
  // Breadth first, so that the budget goes to what is nearest to the call.
  for (const container of pending) {
    const contents = contentsOf(container, depth, budget);
    if (!contents) continue;
    if (snapshot) snapshot.push(contents);
    else snapshot = [contents];
    budget -= contents.shape.cost(contents);
    if (contents.shape.fill) withNewObjects(withNewObjects(pending, contents.keys), contents.values);
  }
  // The slice drops the spare capacity that a grown array keeps.
  return snapshot && snapshot.length > 1 ? snapshot.slice() : snapshot;
}

function depthFor(scope: Scope, ledger: Ledger): Depth {
  if (scope.weight > WEIGHT_WITH_INSTANCES) return 'data';
  return ledger.logged <= CALLS_WITH_PRIVATE_FIELDS ? 'private fields' : 'instances';
}

export function keepArguments(scope: Scope, ledger: Ledger, invocation: Invocation): void {
  const objects = state.settings.snapshotArguments ? withNewObjects(undefined, invocation.args) : undefined;
  const snapshot = objects && takeSnapshot(objects, depthFor(scope, ledger));
  if (!snapshot) return;
  if (!isSameSnapshot(ledger.lastSnapshot, snapshot)) {
    shareKeys(snapshot, ledger.lastSnapshot);
    ledger.lastSnapshot = snapshot;
    scope.weight += weightOf(snapshot);
  }
  detailsOf(invocation).snapshot = ledger.lastSnapshot;
}
