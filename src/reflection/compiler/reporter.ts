import { satisfies, type Report, type Request, type Wanted } from '../store/report.js';
import type { Program } from './compiler.js';
import { callsIn, creationOf } from './creations.js';
import { DeepReader } from './deep.js';
import { explore, readAlong, namesUsedIn } from './explore.js';
import { Types } from './types.js';

/** Reports on the files of one program. */
export class Reporter {
  private readonly types: Types;
  private readonly deep: DeepReader;
  private used: Set<string> | undefined;

  constructor(
    private readonly program: Program,
    private readonly withPackages: boolean,
  ) {
    this.types = new Types(program);
    this.deep = new DeepReader(this.types);
  }

  /**
   * Gives nothing if this program lacks something that the file needs, so that the next, larger one has to be
   * tried.
   */
  reportOn({ file, isDeep, isForAll, wanted, point }: Request): Report | undefined {
    const { program, deep, withPackages } = this;
    const source = program.sourceOf(file);
    if (!source) return undefined;
    const calls = callsIn(program, source, isForAll);
    if (!calls.every(({ node }) => program.isWhole(node)) || (calls.length === 0 && !withPackages))
      return undefined;
    const creations = calls.map((call) => creationOf(this.types, isDeep ? deep : undefined, call));
    const report = { isDeep, isForAll, wanted, withPackages, creations, objects: {} };
    const unasked = creations.flatMap(({ mocks }, creation) =>
      mocks.map((_, mock): Wanted => [creation, mock, []]),
    );
    for (const [creation, mock, path] of isDeep ? [...unasked, ...wanted] : []) {
      const described = creations[creation]?.mocks[mock];
      if (typeof described === 'object')
        explore(
          deep,
          readAlong(deep, described.deep!, path, report.objects),
          (this.used ??= namesUsedIn(program)),
          report.objects,
        );
    }
    return satisfies(report, { isDeep, isForAll, point }) ? report : undefined;
  }
}
