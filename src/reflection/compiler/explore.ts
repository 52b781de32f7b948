import {
  coreOf,
  objectIdOf,
  stepInto,
  type Deep,
  type TypeGraph,
  type TypeStep,
} from '../../core/model/declared-type.js';
import { readSource } from '../store/inputs.js';
import type { Program } from './compiler.js';
import type { DeepReader } from './deep.js';

// Types lead to one another without end, and a Prisma client's alone has millions of members. So a
// look-up reads those that the project's code names, and some more. A test that goes further asks again.

/** How many members are read for one mock: along names that the code uses, and along any. */
const BUDGETS = [
  { isNamedOnly: true, members: 3000 },
  { isNamedOnly: false, members: 600 },
];

function idsIn(type: Deep): number[] {
  const core = coreOf(type);
  if (typeof core === 'string') return [];
  return 'tuple' in core ? core.tuple.flatMap(idsIn) : 'object' in core ? [core.object] : [];
}

/** Reads the types around `root`, nearest first, and adds them to `into`. */
export function explore(reader: DeepReader, root: Deep, used: Set<string>, into: TypeGraph['objects']): void {
  for (const { isNamedOnly, members } of BUDGETS) {
    let left = members;
    const reached = new Set(idsIn(root));
    for (const id of reached) {
      if (left < 0) break;
      // The root's members are free, or a large root would leave no budget for the types that it leads to.
      const counts = reached.size > 1 && (isNamedOnly || !into[id]);
      const object = (into[id] = reader.read(id));
      const entries = Object.entries(object.members);
      const results = [...object.calls, ...object.constructions].map(({ result }) => result);
      const next = [
        ...entries.filter(([name]) => !isNamedOnly || used.has(name)).map(([, type]) => type),
        ...results,
        object.awaited ?? 'undefined',
      ];
      for (const each of next.flatMap(idsIn)) reached.add(each);
      if (counts) left -= 1 + entries.length;
    }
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

/** The names that come after a dot in the project's own code. */
export function namesUsedIn(program: Program): Set<string> {
  const own = program.fileNames().filter((file) => !/\/node_modules\/|\.d\.[cm]?ts$/.test(file));
  return new Set(
    own.flatMap((file) => readSource(file).match(/(?<=\.)[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? []),
  );
}
