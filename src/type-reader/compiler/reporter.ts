import type { Entry } from '../store/cache.js';
import type { TypeGraph } from '../store/graph.js';
import type { Inputs } from '../store/inputs.js';
import { type Report, type Request, rootTypeOf, satisfies, type Wanted } from '../store/report.js';
import type { Program } from './compiler.js';
import { calleeOf, callsIn, creationOf } from './creations.js';
import { DeepReader } from './deep.js';
import { explore, readAlong } from './explore.js';
import { Sources } from './sources.js';
import { Types } from './types.js';

/** How many members are read around the type of a mock, and around a type that a test has asked for. */
const [AROUND_MOCK, AROUND_WANTED] = [600, 40];

export type Finding = Pick<Entry, 'report' | 'fingerprint' | 'dependencies'>;

/** Reports on the files of one program. */
export class Reporter {
  private readonly types: Types;
  private readonly deep: DeepReader;
  private readonly sources: Sources;

  constructor(
    private readonly program: Program,
    private readonly withPackages: boolean,
    inputs: Inputs,
  ) {
    this.types = new Types(program);
    this.deep = new DeepReader(this.types);
    this.sources = new Sources(program, inputs);
  }

  /** Gives nothing if this program lacks something that the file needs, so that the next, larger one has to be tried. */
  reportOn(request: Request): Finding | undefined {
    const { program, deep, withPackages, sources } = this;
    const { file, isForAll } = request;
    const source = program.sourceOf(file);
    if (!source) return undefined;
    const calls = callsIn(program, source, isForAll);
    if (!calls.every(({ node }) => program.isWhole(node)) || (calls.length === 0 && !withPackages))
      return undefined;

    const written = sources.callsIn(
      source,
      calls.map(({ node }) => calleeOf(node)),
    );
    const isDeep =
      request.isDeep || written.some(({ defaults }) => defaults === 'deep' || defaults === 'hidden');
    const { creations, otherCalls, dependencies } = sources.withKeys(
      source,
      calls.map((call) => creationOf(this.types, deep, isDeep, call)),
      written,
    );
    const report: Report = {
      isDeep,
      isForAll,
      wanted: [],
      hasAllCreations: withPackages,
      creations,
      otherCalls,
      objects: {},
    };
    if (!satisfies(report, request)) return undefined;

    for (const mock of creations.flatMap(({ mocks }) => mocks)) {
      if (typeof mock === 'string') continue;
      explore(deep, mock.shallow, Infinity, report.objects);
      if (mock.deep) explore(deep, mock.deep, AROUND_MOCK, report.objects);
    }
    this.readWanted(report, request.wanted);
    return { report, dependencies, fingerprint: sources.fingerprintOf(source.fileName) };
  }

  /** Adds the types along these paths to the report, and gives them. */
  readWanted(report: Report, wanted: Wanted[]): TypeGraph['objects'] {
    const objects = {};
    const known = new Set(report.wanted.map((each) => JSON.stringify(each)));
    for (const [key, mock, path] of wanted) {
      const root = rootTypeOf(report, key, mock);
      if (!root) continue;
      explore(this.deep, readAlong(this.deep, root, path, objects), AROUND_WANTED, objects);
      if (known.size < known.add(JSON.stringify([key, mock, path])).size)
        report.wanted.push([key, mock, path]);
    }
    Object.assign(report.objects, objects);
    return objects;
  }
}
