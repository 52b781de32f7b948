import { captureStack } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { type AnyFunction, isObject, isPromise, isPlainObject } from '../../core/base/values.js';
import { memberOf } from '../../core/model/registry.js';
import type { Place, Resolution } from '../events.js';
import { type EventLog, placeIn } from './log.js';

/** One call of `jest.mock`, `vi.mock` or a `doMock`. */
export interface ModuleMock {
  readonly place: Place;
  /** The runner's name for the module, once it has resolved the path. */
  id?: string;
  resolve?(loaded: ReadonlySet<string>): Resolution;
}

/** Tells the log what has become of a test file's module mocks. The hooks of each runner feed it. */
export class ModuleMocks {
  /** Whether a module can get to the tests without the hooks seeing it. */
  mayMissLoads = false;
  private readonly mocks: ModuleMock[] = [];
  private readonly loaded = new Set<string>();

  constructor(
    private readonly log: EventLog,
    private readonly file: string,
  ) {}

  /** To be called during the user's call. Gives nothing if that lies in a package. */
  declare(): ModuleMock | undefined {
    const place = placeIn(captureStack());
    if (!place) return undefined;
    this.log.write({ type: 'mocked', place, file: this.file });
    const mock = { place };
    this.mocks.push(mock);
    return mock;
  }

  /** The runner has been asked for a module, mocked or not. A lazy import may do that after the file's end. */
  noteLoad(id: string): void {
    this.loaded.add(id);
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
      if (this.mayMissLoads || (mock.id !== undefined && this.loaded.has(mock.id))) this.noteNeeded(mock);
      const resolution = mock.resolve?.(this.loaded) ?? { type: 'unknown' };
      this.log.write({ type: 'resolved', place: mock.place, resolution });
    }
  }
}
