// Types lead to one another without end, and a Prisma client's alone has millions of members. So the
// compiler reads those that lie nearest, and a test that goes further asks again.

import {
  coreOf,
  type Deep,
  objectIdOf,
  type ObjectType,
  stepInto,
  type TypeGraph,
  type TypeStep,
  valuesOfRecord,
} from '../store/graph.js';
import type { DeepReader } from './deep.js';

function idsIn(type: Deep): number[] {
  const core = coreOf(type);
  const values = valuesOfRecord(type);
  if (typeof core === 'string') return values ? idsIn(values) : [];
  return 'tuple' in core ? core.tuple.flatMap(idsIn) : 'object' in core ? [core.object] : [];
}

function idsWithin({ members, calls, constructions, awaited, arms = [] }: ObjectType): number[] {
  const results = [...calls, ...constructions].map(({ result }) => result);
  return [
    ...results,
    awaited ?? 'undefined',
    ...Object.values(members),
    ...arms.map(({ type }) => type),
  ].flatMap(idsIn);
}

export function hasUnread(objects: TypeGraph['objects']): boolean {
  return Object.values(objects).some((object) => idsWithin(object!).some((id) => !objects[id]));
}

/** Reads the types around `root`, nearest first, until about `budget` members are read, and adds them to `into`. */
export function explore(reader: DeepReader, root: Deep, budget: number, into: TypeGraph['objects']): void {
  let left = budget;
  const reached = new Set(idsIn(root));
  for (const id of reached) {
    if (left < 0) break;
    const object = (into[id] = reader.read(id));
    // The root's members are free, or a large root would leave no budget for the types that it leads to.
    if (reached.size > 1) left -= 1 + Object.keys(object.members).length;
    for (const each of idsWithin(object)) reached.add(each);
  }
}

/** Reads the types along a path, and gives the one at its end. */
export function readAlong(
  reader: DeepReader,
  root: Deep,
  path: TypeStep[],
  into: TypeGraph['objects'],
): Deep {
  return path.reduce<Deep>((type, step) => {
    const id = objectIdOf(type);
    return stepInto(type, id === undefined ? undefined : (into[id] = reader.read(id)), step) ?? 'undefined';
  }, root);
}
