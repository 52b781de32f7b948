// A setup entry does next to nothing until its test file loads the engine. It leaves what it has taken from the runner
// here, and the engine picks that up, whichever of the two comes first.
import { type AnyFunction, type MockMatchers, shared, type Tester, textOf } from './entry.js';

export class Handover<Entry> {
  private readonly slot: { entry?: Entry; connect?: (entry: Entry) => void };

  constructor(runner: string) {
    this.slot = shared(`handover from ${runner}`, () => ({}));
  }

  get entry(): Entry | undefined {
    return this.slot.entry;
  }

  offer(entry: Entry): void {
    this.slot.entry = entry;
    this.slot.connect?.(entry);
  }

  /** Of several copies of the engine, the first serves. */
  accept(connect: (entry: Entry) => void): void {
    if (this.slot.connect) return;
    this.slot.connect = connect;
    if (this.slot.entry) connect(this.slot.entry);
  }
}

/** The functions behind the `expect` matchers and the global `mockModule`. It is empty until the engine has loaded. */
export const engine = shared('engine', (): Partial<Record<'judge' | 'mockModule', AnyFunction>> => ({}));

function fromEngine(name: keyof typeof engine, load: () => void): AnyFunction {
  if (!engine[name]) load();
  const found = engine[name];
  if (!found) throw new Error("This test file has to import 'mockwright' before it uses mocks.");
  return found;
}

/** The part of `expect` that Jest and Vitest have in common. */
export interface Expect<State = object> {
  extend(matchers: object): void;
  addEqualityTesters(testers: Tester[]): void;
  /** Gives the live state, not a copy. */
  getState(): State & { assertionCalls: number };
}

const MATCHERS: (keyof MockMatchers<void, unknown>)[] = [
  'toHaveInvocation',
  'toHaveInvocationsInOrder',
  'toHaveNoInvocations',
  'toHaveNoMoreInvocations',
  'toHaveMetExpectations',
];

/** `load` loads the engine, for a test file that uses a matcher without having imported it. */
export function addMatchers(expect: Expect, load: () => void): void {
  const matcherNamed = (name: string) =>
    function (this: unknown, ...args: unknown[]): unknown {
      return fromEngine('judge', load)(name, this, ...args);
    };
  expect.extend(Object.fromEntries(MATCHERS.map((name) => [name, matcherNamed(name)])));
}

/** A module factory may run before the test file's imports are bound, so it needs `mockModule` as a global. */
export function supplyMockModule(load: () => void): void {
  const value = (options?: unknown): unknown => fromEngine('mockModule', load)(options);
  Object.defineProperty(globalThis, 'mockModule', { value, configurable: true, writable: true });
}

/**
 * Concurrent tests can be told apart only if the engine is there when they start. So it is loaded ahead for a file that
 * looks as if it may load it later. Where this guess fails, those tests are refused any mock of ours.
 */
export function mayLoadEngineLater(testFile: string): boolean {
  return /['"`]mockwright['"`/]|\bmockModule\b|\bimport\(\s*['"`][.@~#]/.test(textOf(testFile) ?? '');
}

/** The error for a runner whose private parts are not where the adapter expects them. */
export function unsupported(runner: string, versions: string): Error {
  return new Error(
    `mockwright does not know the internals of this ${runner}, so it could not check your mocks.\nIt supports ${runner} ${versions}.`,
  );
}

/** For the hooks in which the compiler may read types. The compiler has a limit of its own. */
export const PREPARATION_TIMEOUT = 30 * 60_000;
