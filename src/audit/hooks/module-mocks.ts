import { captureStack } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { importsIn } from '../../core/base/source-text.js';
import { type AnyFunction, isObject, isPromise, isPlainObject } from '../../core/base/values.js';
import { memberOf } from '../../core/model/registry.js';
import { pristine, textOf } from '../../node/files.js';
import { nameIn, type Place, type Resolution } from '../events.js';
import { type EventLog, placeIn } from './log.js';

/** One call of `jest.mock`, `vi.mock` or a `doMock`. */
export interface ModuleMock {
  readonly place: Place;
  /** The runner's name for the module, once it has resolved the path. */
  id?: string;
  /** The path as the test wrote it, if the runner tells that. */
  written?: string;
  resolution?: Resolution;
  /** How many requests for modules had come before it. */
  readonly time: number;
}

const IN_PACKAGE = /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** Tells the log what has become of a test file's module mocks. The hooks of each runner feed it. */
export class ModuleMocks {
  /** Whether a module can get to the tests without the hooks seeing it. */
  mayMissLoads = false;
  private readonly mocks: ModuleMock[] = [];
  /** For each module, the time of the first request for it. */
  private readonly loaded = new Map<string, number>();
  private requests = 0;
  /** The file that one of the runner's names stands for. */
  fileOf = (id: string): string | undefined => id;

  constructor(
    private readonly log: EventLog,
    private readonly file: string,
  ) {}

  /** To be called during the user's call. Gives nothing if that lies in a package. */
  declare(): ModuleMock | undefined {
    const place = placeIn(captureStack());
    if (!place) return undefined;
    this.log.write({ type: 'mocked', place, file: this.file });
    const mock = { place, time: this.requests };
    this.mocks.push(mock);
    return mock;
  }

  /** The runner has been asked for a module, mocked or not. A lazy import may do that after the file's end. */
  noteLoad(id: string): void {
    if (!this.loaded.has(id)) this.loaded.set(id, this.requests++);
    for (const mock of this.mocks) if (mock.id === id) this.noteNeeded(mock);
  }

  noteNeeded({ place }: ModuleMock): void {
    this.log.write({ type: 'loaded', place });
  }

  /** With `hasInterop`, a result that is not marked as an ES module is also the default export. */
  watchFactory(mock: ModuleMock, factory: AnyFunction, hasInterop: boolean): AnyFunction {
    const noteResult = (result: unknown): unknown => {
      if (isObject(result) && !memberOf(result) && quietly(isPlainObject, result)) {
        const [names, mayBeDefault] = [Object.keys(result), hasInterop && !('__esModule' in result)];
        this.log.write({ type: 'exported', place: mock.place, names, mayBeDefault });
      }
      return result;
    };
    return (...args: unknown[]): unknown => {
      this.noteNeeded(mock);
      const result: unknown = factory(...args);
      return !hasInterop && isPromise(result) ? result.then(noteResult) : noteResult(result);
    };
  }

  settle(): void {
    for (const mock of this.mocks) {
      const { place, resolution = { type: 'unknown' } } = mock;
      const loadedAt = this.loaded.get(mock.id ?? '') ?? Infinity;
      // Vitest resolves a mock's path later, so `noteLoad` may not have known its id yet.
      if (this.mayMissLoads || (loadedAt >= mock.time && loadedAt < Infinity)) this.noteNeeded(mock);
      const instead = loadedAt === Infinity ? this.loadedInPlaceOf(mock) : [];
      this.log.write({ type: 'resolved', place, resolution, instead, wasLate: loadedAt < mock.time });
    }
  }

  /** Only for the report: the files that have the name of a missing module, or other entries of a mocked package. */
  private loadedInPlaceOf({ written = '', resolution }: ModuleMock): string[] {
    const files = [this.file, ...Array.from(this.loaded.keys(), (id) => this.fileOf(id) ?? '')].filter(
      (file) => pristine['node:path'].isAbsolute(file) && !IN_PACKAGE.test(file),
    );
    if (resolution?.type === 'missing')
      return files.filter((file) => nameIn(file) === nameIn(written) && textOf(file) !== undefined);
    const name = resolution?.type === 'found' && IN_PACKAGE.exec(resolution.file)?.[1]?.replace('\\', '/');
    const imports = name ? files.flatMap((file) => importsIn(textOf(file) ?? '')) : [];
    return imports.filter((path) => `${path}/`.startsWith(`${name}/`));
  }
}
