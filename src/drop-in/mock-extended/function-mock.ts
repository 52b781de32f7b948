import {
  acceptsArguments,
  anyUseOf,
  captureSite,
  clearCalls,
  type Expectation,
  markAsMethod,
  type Member,
  mockPropertyOf,
  patternOf,
  runnerResets,
} from '../shared/index.js';
import { type AnyFunction, isObject, type Key, quietly, type Site } from '../../core/api/helpers.js';
import { Behaviour, type Implementation } from './behaviour.js';
import { CALLED_WITH, defaultMockName, IS_VITEST, WHEN_CALLED_WITH } from './runner-differences.js';

/** The methods that take a value, with the implementation that each makes of it. Each has a `Once` form too. */
const SETTERS: Record<string, (value: unknown) => Implementation> = {
  mockImplementation: (implementation) => implementation as Implementation,
  mockReturnValue: (value) => () => value,
  mockResolvedValue: (value) => () => quietly(() => Promise.resolve(value)),
  // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the test chose the reason
  mockRejectedValue: (reason) => () => quietly(() => Promise.reject(reason)),
  mockThrow: (error) => () => {
    throw error;
  },
};

function returnThis(this: unknown): unknown {
  return this;
}

/** Makes the function mock that `calledWith` or `whenCalledWith` returns. */
export type CreateBranch = (fallback: Implementation, listener?: BranchListener) => AnyFunction;

/** Is told when a branch gets an implementation, and when it loses them all. */
export interface BranchListener {
  onSet(isOnce: boolean, site: Site | undefined): void;
  onReset(): void;
}

/** The API of `jest.fn` and `vi.fn`, and `calledWith`, for one member. */
export class FunctionMock {
  readonly behaviour: Behaviour;
  listener: BranchListener | undefined = undefined;
  private resets = 0;
  private name: { text: string; since: number } | undefined = undefined;
  private view: object | undefined = undefined;

  constructor(
    private readonly member: Member,
    fallback: Implementation,
    private readonly createBranch: CreateBranch,
  ) {
    this.behaviour = new Behaviour(member, fallback);
  }

  /** Its `mock` property. */
  record(): object {
    return (this.view ??= mockPropertyOf(this.member));
  }

  set(implementation: Implementation, isOnce: boolean, site: Site | undefined): void {
    if (!implementation && !isOnce) return this.behaviour.unset();
    this.behaviour.add(isOnce ? 'once' : 'plain', anyUseOf(this.member), implementation, site);
    this.listener?.onSet(isOnce, site);
  }

  implementation(): unknown {
    const { behaviour } = this;
    const stub = (IS_VITEST ? behaviour.inForce('once')[0] : undefined) ?? behaviour.inForce('plain').at(-1);
    if (stub) return stub.implementation;
    const [branches, fallback] = [behaviour.inForce('calledWith'), behaviour.activeFallback()];
    if (branches.length === 0) return fallback;
    return (...args: unknown[]): unknown => {
      const branch = branches.findLast(({ expectation }) => acceptsArguments(expectation.pattern, args));
      if (branch) branch.expectation.uses++;
      return (branch?.implementation ?? fallback)?.(...args);
    };
  }

  /** The other libraries ignore `calledWith` on a function that already has an implementation, and so must we. */
  calledWith(args: unknown[], site: Site | undefined): AnyFunction {
    const { behaviour } = this;
    const branch = this.createBranch(behaviour.fallback);
    const isQueued =
      IS_VITEST && behaviour.inForce('once').length > 0 && behaviour.inForce('calledWith').length === 0;
    if (isQueued || behaviour.inForce('plain').length > 0) return branch;
    behaviour.restoreFallback();
    const pattern = { ...patternOf(this.member, 'call', args), rest: true, anyUse: true, rules: CALLED_WITH };
    behaviour.add('calledWith', pattern, forwardTo(branch), site);
    return branch;
  }

  /** As in Jest, branches rank by when they were made, and one takes no call until it has an implementation. */
  whenCalledWith(args: unknown[]): AnyFunction {
    const pattern = { ...patternOf(this.member, 'call', args), anyUse: true, rules: WHEN_CALLED_WITH };
    const { behaviour } = this;
    const ranks = { 'branch once': behaviour.rankFor('branch once'), branch: behaviour.rankFor('branch') };
    const resets = (): number => this.resets + runnerResets();
    const [since, stubs] = [resets(), [] as Expectation[]];
    const branch: AnyFunction = this.createBranch(undefined, {
      onSet(isOnce, site) {
        const kind = isOnce ? 'branch once' : 'branch';
        if (resets() === since)
          stubs.push(behaviour.add(kind, pattern, forwardTo(branch), site, ranks[kind]));
      },
      onReset: () => stubs.splice(0).forEach((stub) => stub.withdraw()),
    });
    return branch;
  }

  withImplementation(
    implementation: Implementation,
    callback: () => unknown,
    site: Site | undefined,
  ): unknown {
    const undo = this.behaviour.override(implementation, site);
    const outcome = IS_VITEST ? this.member.value : undefined;
    let result: unknown;
    try {
      result = callback();
    } catch (error) {
      undo();
      throw error;
    }
    if (isObject(result) && typeof (result as Partial<Promise<unknown>>).then === 'function') {
      return Promise.resolve(result)
        .finally(undo)
        .then(() => outcome);
    }
    undo();
    return outcome;
  }

  clear(): void {
    markAsMethod(this.member);
    clearCalls(this.member, (member) => member === this.member);
  }

  reset(): void {
    this.behaviour.reset();
    this.listener?.onReset();
    this.resets++;
    this.clear();
    this.name = undefined;
  }

  rename(text: unknown): void {
    if (typeof text === 'string' && text !== '') this.name = { text, since: runnerResets() };
  }

  currentName(): string {
    return this.name?.since === runnerResets() ? this.name.text : defaultMockName();
  }
}

/**
 * Forwards a call to a branch. This is written as a method, which has no `prototype`, or `new` would construct it
 * in place of calling it.
 */
function forwardTo(branch: AnyFunction): AnyFunction {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it gets the call's own `this`
  return {
    forward(this: unknown, ...args: unknown[]): unknown {
      return Reflect.apply(branch, this, args);
    },
  }.forward;
}

type Method = (fn: FunctionMock, args: unknown[], site: Site | undefined) => unknown;

/** The methods that return the mock itself, so that they chain. */
const CHAINING = new Map<Key, Method>([
  ...Object.entries(SETTERS).flatMap(([name, make]): [Key, Method][] => [
    [name, (fn, [value], site): void => fn.set(make(value), false, site)],
    [`${name}Once`, (fn, [value], site): void => fn.set(make(value), true, site)],
  ]),
  ['mockReturnThis', (fn, _args, site): void => fn.set(returnThis, false, site)],
  ['mockName', (fn, [name]): void => fn.rename(name)],
  ['mockClear', (fn): void => fn.clear()],
  ['mockReset', (fn): void => fn.reset()],
]);

const OTHERS = new Map<Key, Method>([
  ['calledWith', (fn, args, site): unknown => fn.calledWith(args, site)],
  ['whenCalledWith', (fn, args): unknown => fn.whenCalledWith(args)],
  ['getMockImplementation', (fn): unknown => fn.implementation()],
  ['getMockName', (fn): string => fn.currentName()],
  ['mockRestore', (fn): void => fn.reset()],
  [Symbol.dispose ?? 'mockRestore', (fn): void => fn.reset()],
  [
    'withImplementation',
    (fn, [implementation, callback], site): unknown =>
      fn.withImplementation(implementation as Implementation, callback as () => unknown, site),
  ],
]);

export function isFunctionApi(key: Key): boolean {
  return key === 'mock' || key === '_isMockFunction' || CHAINING.has(key) || OTHERS.has(key);
}

/** What one of those names gives on `value`. The methods work when detached, as the runners' do. */
export function functionApi(fn: FunctionMock, key: Key, value: object): unknown {
  if (key === 'mock') return fn.record();
  if (key === '_isMockFunction') return true;
  const chaining = CHAINING.get(key);
  return function method(...args: unknown[]): unknown {
    fn.behaviour.hasImplementation ||= key === 'mockImplementation';
    const site = key === 'getMockName' ? undefined : captureSite(method);
    const result = (chaining ?? OTHERS.get(key))?.(fn, args, site);
    return chaining ? value : result;
  };
}
