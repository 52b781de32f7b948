import { memberOf, type ScopeOverride, type Tracker, WorkerScope } from '../../surfaces/adapter/index.js';
import { type AnyFunction, isObject, shared } from '../../surfaces/helpers.js';
import type { Suite } from './internals.js';

// Vitest sets a file or worker fixture up inside the first test that needs it. What it makes must
// outlive that test, so its function is wrapped as it is declared.

type Lifetime = 'file' | 'worker';
type Lifetimes = Map<string, Lifetime>;

const fixtures = shared('vitest fixtures', () => ({
  /**
   * The tracker of the running file. Without isolation, a fixture may have been declared while an earlier file
   * ran.
   */
  tracker: undefined as Tracker<Suite> | undefined,
  worker: new WorkerScope(),

  adopted: new WeakSet<object>(),
}));

export const WORKER_SCOPE = fixtures.worker.scope;

/** The override holds during the set-up and the teardown. In between, the fixture's callbacks serve the running test. */
function runFixture(
  lifetime: Lifetime,
  fixture: AnyFunction,
  [context, second]: unknown[],
  hasUse: boolean,
): unknown {
  const tracker = fixtures.tracker!;
  const scope = lifetime === 'file' ? tracker.file : WORKER_SCOPE;
  const override: ScopeOverride = { kind: 'override', scope };
  const switchOff = (): void => (override.scope = undefined);
  if (lifetime === 'worker') fixtures.worker.enter();

  async function use(value: unknown): Promise<void> {
    switchOff();
    await (second as AnyFunction)(value);
    override.scope = scope;
    fixtures.tracker!.overrideAll(override);
  }

  const result = tracker.runOverridden(override, (): unknown => fixture(context, hasUse ? use : second));
  return Promise.resolve(result).finally(() => {
    switchOff();
    // A fixture that returns its value, and takes no `use`, never says when it ends. Its mocks last as long as the
    // worker.
    if (lifetime === 'worker' && hasUse) fixtures.worker.leave();
  });
}

/**
 * Vitest reads a fixture's source text to learn which other fixtures it needs, so the wrapper must show the same
 * text.
 */
function wrapFixture(fixture: unknown, lifetime: Lifetime | undefined, hasUse: boolean): unknown {
  if (!lifetime || typeof fixture !== 'function' || memberOf(fixture)) return fixture;
  return new Proxy(fixture as AnyFunction, {
    get: (target, key): unknown =>
      key === 'toString' ? target.toString.bind(target) : Reflect.get(target, key),
    apply: (target, _receiver, args) => runFixture(lifetime, target, args, hasUse),
  });
}

/** A fixture that is declared again keeps its lifetime. */
function noteLifetime(lifetimes: Lifetimes, name: string, options: unknown): Lifetime | undefined {
  const { scope } = Object(options) as { scope?: unknown };
  if (scope === 'file' || scope === 'worker') lifetimes.set(name, scope);
  else if (scope === 'test') lifetimes.delete(name);
  return lifetimes.get(name);
}

/** The arguments of `extend`: an object of fixtures, or a name, perhaps options, and a function that returns the value. */
function wrapArguments(args: unknown[], lifetimes: Lifetimes): unknown[] {
  const [first] = args;
  if (typeof first === 'string') {
    const lifetime = noteLifetime(lifetimes, first, args.length > 2 ? args[1] : undefined);
    return args.length > 1 ? args.with(-1, wrapFixture(args.at(-1), lifetime, false)) : args;
  }
  if (!isObject(first)) return args;
  const wrapped = Object.entries(first).map(([name, fixture]: [string, unknown]) => {
    const isPair = Array.isArray(fixture) && typeof fixture[0] === 'function';
    const lifetime = noteLifetime(lifetimes, name, isPair ? fixture[1] : undefined);
    return [
      name,
      isPair
        ? fixture.with(0, wrapFixture(fixture[0], lifetime, true))
        : wrapFixture(fixture, lifetime, true),
    ];
  });
  return args.with(0, Object.fromEntries(wrapped));
}

function adopt(test: object, lifetimes: Lifetimes): void {
  if (fixtures.adopted.has(test)) return;
  fixtures.adopted.add(test);
  for (const method of ['extend', 'override']) {
    const original = Reflect.get(test, method) as AnyFunction | undefined;
    if (!original) continue;
    Reflect.set(test, method, function (this: unknown, ...args: unknown[]): unknown {
      const extended = new Map(lifetimes);
      const result = original.apply(this, wrapArguments(args, extended)) as object;
      adopt(result, extended);
      return result;
    });
  }
}

export function wrapFixtures(test: object, tracker: Tracker<Suite>): void {
  fixtures.tracker = tracker;
  adopt(test, new Map());
}
