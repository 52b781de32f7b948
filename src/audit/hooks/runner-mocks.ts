// The private hooks by which the audit sees the runner's own mocks.

import { currentMode } from '../../core/base/mode.js';
import { shared } from '../../core/base/shared.js';
import { type AnyFunction, isObject } from '../../core/base/values.js';
import { type Place, SETTERS } from '../events.js';
import { callerOf } from './log.js';

type FunctionMock = Record<string, AnyFunction | undefined> & { mock: { calls: unknown[] } };

export interface Listener {
  /** A place has given the mock an answer. The result is called when that is used. */
  onStub(mock: object, place: Place, answer: unknown): () => void;
  /** Somebody has read the mock's empty list of calls. If it stays empty, that was an assertion and not a call. */
  onLookAtCalls(mock: object, calls: unknown[]): void;
}

/** The hooks outlive a test file that is not isolated, so they ask here whom to tell. */
const hooks = shared('hooks of the audit', () => ({
  listener: undefined as Listener | undefined,
  /** While a stub method runs: the place that called it, and its argument. They all end in `mockImplementation` or its `Once` form. */
  running: undefined as { place: Place | undefined; answer: unknown } | undefined,
  counted: new WeakMap<object, { original: unknown; onUse: () => void }>(),
  watched: new WeakSet<object>(),
  /** The mock that Vitest has made last. In version 3 it gets its list of calls only after its methods. */
  newest: undefined as FunctionMock | undefined,
}));

/** A proxy keeps the implementation's `length`, and whether `new` is allowed. */
function counting(original: AnyFunction, onUse: () => void): AnyFunction {
  const proxy = new Proxy<AnyFunction>(original, {
    // As getters, the traps add no frame to the stack of what the implementation throws.
    get apply() {
      onUse();
      return Reflect.apply;
    },
    get construct() {
      onUse();
      return Reflect.construct;
    },
  });
  hooks.counted.set(proxy, { original, onUse });
  return proxy;
}

function noteLook(mock: object, calls: unknown[]): unknown[] {
  // The library reads the calls of every mock that it comes across. It tells the audit itself which ones a check meant.
  if (calls.length === 0 && currentMode() === 'live') hooks.listener?.onLookAtCalls(mock, calls);
  return calls;
}

function hookStubMethods(mock: FunctionMock): void {
  hooks.watched.add(mock);
  for (const name of SETTERS) {
    const method = mock[name];
    if (!method) continue;
    mock[name] = function stub(this: unknown, ...args: unknown[]): unknown {
      watchNewestMock();
      const outer = hooks.running;
      const { place, answer } = (hooks.running ??= { place: callerOf(stub), answer: args[0] });
      try {
        if (place && name.startsWith('mockImplementation') && typeof args[0] === 'function')
          args[0] = counting(args[0] as AnyFunction, hooks.listener!.onStub(mock, place, answer));
        return Reflect.apply(method, this, args);
      } finally {
        hooks.running = outer;
      }
    };
  }
  const { getMockImplementation } = mock;
  mock.getMockImplementation = (): unknown => {
    const implementation: unknown = getMockImplementation!();
    const counted = hooks.counted.get(implementation as object);
    // Whoever asks may call it unseen.
    counted?.onUse();
    return counted ? counted.original : implementation;
  };
}

interface ModuleMocker {
  _makeComponent(...args: unknown[]): unknown;
  _ensureMockState(mock: object): FunctionMock['mock'];
}

/** Each module has a `jest` object of its own, but all share one ModuleMocker. A new mock binds a method to that. */
function hookJest(createMock: () => FunctionMock): void {
  const functions = Object.getPrototypeOf(createMock().mockClear) as { bind: AnyFunction };
  const { bind } = functions;
  let mocker!: ModuleMocker;
  functions.bind = function (this: unknown, ...args: unknown[]): unknown {
    if (isObject(args[0]) && '_makeComponent' in args[0]) mocker = args[0] as ModuleMocker;
    return Reflect.apply(bind, this, args);
  };
  try {
    createMock();
  } finally {
    functions.bind = bind;
  }
  const [make, stateOf] = [mocker._makeComponent.bind(mocker), mocker._ensureMockState.bind(mocker)];
  mocker._makeComponent = (...args): unknown => {
    const made = make(...args);
    if ((args[0] as { type: string }).type === 'function') hookStubMethods(made as FunctionMock);
    return made;
  };
  mocker._ensureMockState = (mock): FunctionMock['mock'] => {
    const mockState = stateOf(mock);
    noteLook(mock, mockState.calls);
    return mockState;
  };
}

/** To be called before any stub is declared, since its answer may hold that mock. */
export function watchNewestMock(): void {
  const mock = hooks.newest;
  hooks.newest = undefined;
  if (!mock?.mock) return;
  const { get, value } = (Object.getOwnPropertyDescriptor(mock.mock, 'calls') ?? {}) as {
    get?: () => unknown[];
    value: unknown[];
  };
  let calls = value;
  Object.defineProperty(mock.mock, 'calls', {
    get: () => noteLook(mock, get ? get() : calls),
    set: (assigned: unknown[]) => (calls = assigned),
  });
}

/** A new mock gets its methods by assignment, and this one after the other stub methods. An inherited setter is told of that. */
function hookVitest(createMock: () => FunctionMock): void {
  const key = 'mockRejectedValueOnce';
  Object.defineProperty(Object.getPrototypeOf(createMock().mockClear), key, {
    configurable: true,
    set(this: FunctionMock, value: unknown) {
      Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
      if (!Object.hasOwn(this, 'getMockImplementation')) return;
      hookStubMethods(this);
      watchNewestMock();
      hooks.newest = this;
    },
  });
}

/** Tries the hooks on a mock of its own, without calling that, since a call would shift the runner's call order. */
function areWorking(mock: FunctionMock): boolean {
  const seen = new Set<string>();
  hooks.listener = { onStub: () => () => seen.add('use'), onLookAtCalls: () => seen.add('look') };
  hooks.running = { place: 'probe', answer: 1 };
  mock.mockReturnValue!(1);
  hooks.running = undefined;
  return (
    (mock.getMockImplementation!() as () => number)() === 1 && mock.mock.calls.length === 0 && seen.size === 2
  );
}

/** Gives whether the hooks work on this version of the runner. */
export function watchRunnerMocks(runner: string, create: () => unknown, listener: Listener): boolean {
  const createMock = create as () => FunctionMock;
  try {
    if (!hooks.watched.has(createMock())) (runner === 'Jest' ? hookJest : hookVitest)(createMock);
    return areWorking(createMock());
  } catch {
    return false;
  } finally {
    Object.assign(hooks, { listener, running: undefined });
  }
}
