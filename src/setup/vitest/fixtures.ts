import { type AnyFunction, isObject, shared } from '../common/entry.js';
import { type FixtureRun, fromVitest, type Listener } from './handover.js';

// Vitest sets a file or worker fixture up inside the first test that needs it. What it makes must
// outlive that test, so its function is wrapped as it is declared.

type Lifetime = FixtureRun['lifetime'];
type Lifetimes = Map<string, Lifetime>;

const fixtures = shared('vitest fixtures', () => ({
  /** How many worker fixtures have not been torn down. One with no teardown lasts as long as the worker. */
  ofWorker: 0,
  adopted: new WeakSet<object>(),
}));

/** Without isolation a fixture outlives files, so this is asked anew at each step. */
const listener = (): Listener | undefined => fromVitest.entry?.listener;

/** `second` is the fixture's `use`, or in the form that returns its value, an object with `onCleanup`. */
function runFixture(
  lifetime: Lifetime,
  fixture: AnyFunction,
  [context, second]: unknown[],
  hasUse: boolean,
): unknown {
  const run: FixtureRun = { lifetime, isBusy: true };
  if (lifetime === 'worker') fixtures.ofWorker++;

  function beginTeardown(): void {
    run.isBusy = true;
    listener()?.tearDownFixture(run);
  }

  function end(): void {
    run.isBusy = false;
    if (lifetime === 'worker') listener()?.endWorkerFixture(--fixtures.ofWorker === 0);
  }

  async function use(value: unknown): Promise<void> {
    run.isBusy = false;
    await (second as AnyFunction)(value);
    beginTeardown();
  }

  function onCleanup(cleanUp: AnyFunction): void {
    (second as { onCleanup: AnyFunction }).onCleanup(() => {
      beginTeardown();
      return new Promise((resolve) => resolve(cleanUp())).finally(end);
    });
  }

  const { entry } = fromVitest;
  if (entry) entry.lastFixture = run;
  const setUp = (): unknown => fixture(context, hasUse ? use : { ...(second as object), onCleanup });
  const result = entry?.listener ? entry.listener.setUpFixture(run, setUp) : setUp();
  return Promise.resolve(result).finally(() => {
    if (hasUse) return end();
    run.isBusy = false;
  });
}

/** Uses `in`, so that the mock logs no read. */
const isFunctionMock = (value: object): boolean => '_isMockFunction' in value;

/**
 * Vitest reads a fixture's source text to learn which other fixtures it needs, so the wrapper must show the same
 * text.
 */
function wrapFixture(fixture: unknown, lifetime: Lifetime | undefined, hasUse: boolean): unknown {
  if (!lifetime || typeof fixture !== 'function' || isFunctionMock(fixture)) return fixture;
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

export function wrapFixtures(test: object): void {
  adopt(test, new Map());
}
