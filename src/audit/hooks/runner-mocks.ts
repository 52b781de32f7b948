// The private hooks by which the audit sees the runner's own mocks.

import { intercept, observe } from '../../core/base/intercept.js';
import { currentMode } from '../../core/base/mode.js';
import { shared } from '../../core/base/shared.js';
import { type AnyFunction, isObject, withProperty } from '../../core/base/values.js';
import { state } from '../../core/model/state.js';
import { type Place, SETTERS } from '../events.js';
import { callerOf } from './log.js';

type FunctionMock = Record<string, AnyFunction | undefined> & { mock: { calls: unknown[] } };

/** A call of a method such as `mockReturnValue`. It has no place if a package has made it. */
export interface StubCall {
  method: string;
  place?: Place | undefined;
  answer?: unknown;
}

export interface Listener {
  /** A place has given the mock an answer. The result is called when that is used. */
  onStub(mock: object, call: StubCall): () => void;
  /** The mock's list of calls has been read: by a check, or by a call that is about to be added to it. */
  onReadOfCalls(mock: object, calls: unknown[], mayBeCall: boolean): void;
}

/** The hooks outlive a test file that is not isolated, so they ask here whom to tell. */
export const hooks = shared('hooks of the audit', () => ({
  listener: undefined as Listener | undefined,
  /** The outermost stub method that is running. They all end in `mockImplementation` or its `Once` form. */
  running: undefined as StubCall | undefined,
  counted: new WeakMap<object, { original: unknown; onUse: () => void }>(),
  watched: new WeakSet<object>(),
  /** The mocks that are known to run no code once their stubs are gone. */
  bare: new WeakSet<object>(),
  /** Whether the mocks that are being made have no original. Jest adds an original with `mockImplementation`. */
  isMakingBare: false,
  /** The mock that Vitest has made last. In version 3 it gets its list of calls only after its methods. */
  newest: undefined as FunctionMock | undefined,
}));

export function asStubMethod(call: StubCall, work: () => unknown): unknown {
  return withProperty(hooks, 'running', call, work);
}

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

function noteRead(mock: object, calls: unknown[], mayBeCall: boolean): unknown[] {
  // The library reads the calls of every mock that it comes across. It tells the audit itself which ones a check meant.
  if (currentMode() === 'live' && !state.runner?.mocks?.isProbe(mock))
    hooks.listener?.onReadOfCalls(mock, calls, mayBeCall);
  return calls;
}

function hookStubMethods(mock: FunctionMock): void {
  hooks.watched.add(mock);
  if (hooks.isMakingBare) hooks.bare.add(mock);
  for (const name of SETTERS) {
    const method = mock[name];
    if (!method) continue;
    mock[name] = function stub(this: unknown, ...args: unknown[]): unknown {
      const call = hooks.running ?? { method: name, place: callerOf(stub), answer: args[0] };
      if (call.method === 'mockImplementation') hooks.bare.delete(mock);
      if (call.place && name.startsWith('mockImplementation') && typeof args[0] === 'function')
        args[0] = counting(args[0] as AnyFunction, hooks.listener!.onStub(mock, call));
      return asStubMethod(call, () => Reflect.apply(method, this, args));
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
  let mocker!: ModuleMocker;
  const stop = observe(functions, 'bind', ([bound]) => {
    if (isObject(bound) && '_makeComponent' in bound) mocker = bound as ModuleMocker;
  });
  try {
    createMock();
  } finally {
    stop();
  }
  const [make, stateOf] = [mocker._makeComponent.bind(mocker), mocker._ensureMockState.bind(mocker)];
  mocker._makeComponent = (...args): unknown => {
    const made = make(...args);
    if ((args[0] as { type: string }).type === 'function') hookStubMethods(made as FunctionMock);
    return made;
  };
  mocker._ensureMockState = (mock): FunctionMock['mock'] => {
    const mockState = stateOf(mock);
    noteRead(mock, mockState.calls, true);
    return mockState;
  };
  hooks.isMakingBare = true;
}

function watchNewestMock(): void {
  const mock = hooks.newest;
  hooks.newest = undefined;
  if (!mock?.mock) return;
  const { get, value } = (Object.getOwnPropertyDescriptor(mock.mock, 'calls') ?? {}) as {
    get?: () => unknown[];
    value: unknown[];
  };
  let calls = value;
  Object.defineProperty(mock.mock, 'calls', {
    get: () => noteRead(mock, get ? get() : calls, !get),
    set: (assigned: unknown[]) => (calls = assigned),
  });
}

/** A new mock gets its methods by assignment, and this one after the other stub methods. An inherited setter is told of that. */
function hookVitest(createMock: () => FunctionMock, vi: object): void {
  const key = 'mockRejectedValueOnce';
  Object.defineProperty(Object.getPrototypeOf(createMock().mockClear), key, {
    configurable: true,
    set(this: FunctionMock, value: unknown) {
      Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
      if (!Object.hasOwn(this, 'getMockImplementation')) return;
      hookStubMethods(this);
      watchNewestMock();
      hooks.newest = this;
      if (this.mock) watchNewestMock();
    },
  });
  const make = (isBare: boolean, work: () => unknown): unknown => {
    const made = withProperty(hooks, 'isMakingBare', isBare, work);
    watchNewestMock();
    return made;
  };
  intercept(vi, 'fn', (fn, args) => make(!args[0], () => fn(...args)));
  intercept(vi, 'spyOn', (spyOn, args) => make(false, () => spyOn(...args)));
  intercept(Object(Reflect.get(globalThis, '__vitest_mocker__')) as object, 'mockObject', (automock, args) =>
    make(!args.includes('autospy'), () => automock(...args)),
  );
}

/** Tries the hooks on a mock of its own, without calling that, since a call would shift the runner's call order. */
function areWorking(mock: FunctionMock): boolean {
  const seen = new Set<string>();
  hooks.listener = { onStub: () => () => seen.add('use'), onReadOfCalls: () => seen.add('look') };
  asStubMethod({ method: 'mockReturnValue', place: 'probe' }, () => mock.mockReturnValue!(1));
  return (
    (mock.getMockImplementation!() as () => number)() === 1 && mock.mock.calls.length === 0 && seen.size === 2
  );
}

/** Gives whether the hooks work on this version of the runner. */
export function watchRunnerMocks(runner: string, tools: { fn(): unknown }, listener: Listener): boolean {
  const createMock = (): FunctionMock => tools.fn() as FunctionMock;
  try {
    if (!hooks.watched.has(createMock())) (runner === 'Jest' ? hookJest : hookVitest)(createMock, tools);
    return areWorking(createMock());
  } catch {
    return false;
  } finally {
    hooks.listener = listener;
  }
}
