import {
  bind,
  childOf,
  createDropInRoot,
  dropInDialect,
  dropInOptions,
  DropInTraps,
  isBeyondEngine,
  isMatcher,
  isReserved,
  type Member,
  memberOf,
  NOTHING,
  proxyFor,
  read,
  storeBacking,
  stores,
  updateHeldArrays,
  valueOf,
} from '../shared/index.js';
import {
  type AnyFunction,
  currentMode,
  describeProperty,
  type Key,
  shared,
  tagOf,
  type Untyped,
} from '../../core/api/helpers.js';
import { type Implementation, runImplementation } from './behaviour.js';
import { isIgnored } from './config.js';
import { type BranchListener, functionApi, FunctionMock, isFunctionApi } from './function-mock.js';
import { IS_VITEST } from './runner-differences.js';

/** The options of `mock`. */
export interface MockOpts {
  /** Members have members in their turn, at any depth. */
  deep?: boolean;
  /** `toJSON` is left out, so that the mock serialises as its data. */
  useActualToJSON?: boolean;
  /** Answers the calls that nothing else does. */
  fallbackMockImplementation?: (...args: Untyped[]) => Untyped;
}

const functionMocks = shared('mock-extended functions', () => new WeakMap<Member, FunctionMock>());
/** The objects inside a partial. They are data, so the engine does not take them for mocks. */
export const nestedData = shared('mock-extended data', () => new WeakMap<object, Member>());

const BACKING = {
  hasImplementation: (member: Member): boolean =>
    functionMocks.get(member)?.behaviour.hasImplementation === true,
  ...storeBacking((call) => {
    const fallback = functionMocks.get(call.member)?.behaviour.activeFallback();
    return fallback ? runImplementation(fallback, call, call.receiver) : NOTHING;
  }),
};

const DIALECT = dropInDialect({
  emptyAnswer: () => undefined,
  stubLine: ({ callee, args }) => `${callee}.calledWith(${args}).mockReturnValue(value)`,
  anyArgument: 'any()',
  isClearedByRunner: true,
  isResetByRunner: true,
});

/** An object that gets a function mock for each name that it lacks. */
class ObjectTraps extends DropInTraps {
  constructor(
    member: Member,
    protected readonly options: MockOpts,
  ) {
    super(member);
  }

  protected lookUp(store: object, key: Key, receiver: unknown, entry: AnyFunction): unknown {
    const { member } = this;
    const isMissing = !(key in store);
    if (!this.isStubbed(key)) {
      if (isMissing ? !this.makesUp(key) : isBeyondEngine(store, key)) return Reflect.get(store, key);
      if (!isMissing && !this.isLogged(store, key)) return Reflect.get(store, key);
    }
    const child = childOf(member, key);
    const isQuiet = currentMode() === 'quiet';
    const isUnlogged = isMissing && (isQuiet || isReserved(member, key)) && !this.isStubbed(key);
    const value = isUnlogged ? valueOf(child) : read(child, receiver, entry);
    // From now on it is listed among the keys.
    if (isMissing && !isQuiet && value === child.value) Reflect.set(store, key, value);
    return value;
  }

  protected makesUp(key: Key): boolean {
    if (isIgnored(key) || key === '_isMockObject' || key === '_isMockFunction') return false;
    if (key === 'toJSON' && this.options.useActualToJSON) return false;
    return currentMode() !== 'quiet' || !isReserved(this.member, key);
  }

  /**
   * Whether a read of the key is logged. `_isMockObject`, a function's own properties and names that tools probe
   * are nothing that the code under test uses.
   */
  private isLogged(store: object, key: Key): boolean {
    if (key === '_isMockObject' || (key === 'length' && Array.isArray(store))) return false;
    return (
      !isReserved(this.member, key) ||
      (typeof store !== 'function' && typeof Reflect.get(store, key) !== 'function')
    );
  }
}

class DataTraps extends ObjectTraps {
  /** A native callback may use the data for an argument, as in `config.hosts.map(…)`. */
  protected override isApi(key: Key): boolean {
    const store = stores.get(this.member)!;
    return key in store && (Array.isArray(store) || isBeyondEngine(store, key));
  }
}

class FunctionTraps extends ObjectTraps {
  constructor(
    member: Member,
    options: MockOpts,
    private readonly fn: FunctionMock,
  ) {
    super(member, options);
  }

  protected override lookUp(store: object, key: Key, receiver: unknown, entry: AnyFunction): unknown {
    if (isFunctionApi(key) && !Object.hasOwn(store, key))
      return functionApi(this.fn, key, valueOf(this.member));
    return super.lookUp(store, key, receiver, entry);
  }

  protected override isApi(key: Key): boolean {
    return isFunctionApi(key);
  }

  protected override makesUp(key: Key): boolean {
    return isDeep(this.member, this.options) && super.makesUp(key);
  }

  has(store: object, key: Key): boolean {
    return isFunctionApi(key) || key in store;
  }

  protected override afterCall(): void {
    updateHeldArrays(this.member);
  }
}

/** Jest would take a function whose `calls.all` and `calls.count` are functions for a spy of Jasmine. */
function isDeep({ key }: Member, { deep }: MockOpts): boolean {
  return deep === true && key !== 'calls';
}

function presentFunction(member: Member, options: MockOpts): object {
  const fn = new FunctionMock(member, options.fallbackMockImplementation, createBranch);
  functionMocks.set(member, fn);
  const store = IS_VITEST ? function Mock(): void {} : function mockConstructor(): void {};
  if (isDeep(member, options)) Object.assign(store, { _isMockObject: true });
  return proxyFor(member, store, new FunctionTraps(member, options, fn));
}

function createExtendedRoot(entry: AnyFunction, options: MockOpts, engineOptions = dropInOptions()): Member {
  const present = (member: Member): object => presentFunction(member, options);
  return createDropInRoot(entry, engineOptions, { backing: BACKING, dialect: DIALECT }, present);
}

/**
 * Makes the function mock that `calledWith` returns. It is lenient: the stub that forwards to it is the one that
 * must be used.
 */
function createBranch(fallback: Implementation, listener?: BranchListener): AnyFunction {
  const root = createExtendedRoot(
    createBranch,
    { fallbackMockImplementation: fallback },
    { strict: false, lenient: true, shared: true },
  );

  const branch = valueOf(root) as AnyFunction;
  functionMocks.get(root)!.listener = listener;
  return branch;
}

export function createFunction(entry: AnyFunction, fallback: Implementation): AnyFunction {
  return valueOf(createExtendedRoot(entry, { fallbackMockImplementation: fallback })) as AnyFunction;
}

/**
 * Whether a value in a partial gets a proxy. A Map, a Date and the like do not, since their methods need the
 * object itself.
 */
function isWrappable(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || memberOf(value) || nestedData.has(value)) return false;
  return ['Object', 'Array'].includes(tagOf(value)) && Object.isExtensible(value) && !isMatcher(value);
}

function wrapContents(member: Member, store: object, options: MockOpts, wrapped: Map<object, object>): void {
  for (const key of Object.keys(store)) {
    const { value, writable } = describeProperty(store, key);
    if (!writable || !isWrappable(value)) continue;
    if (!wrapped.has(value)) {
      const child = childOf(member, key);
      child.value = proxyFor(child, value, new DataTraps(child, options));
      nestedData.set(child.value, child);
      wrapped.set(value, child.value);
      wrapContents(child, value, options, wrapped);
    }
    Reflect.set(store, key, wrapped.get(value));
  }
}

/** The partial itself becomes the mock's store, as in the other libraries. */
export function createObject(entry: AnyFunction, partial: object, options: MockOpts): object {
  const root = createExtendedRoot(entry, options);
  Reflect.set(partial, '_isMockObject', true);
  const proxy = bind(root, proxyFor(root, partial, new ObjectTraps(root, options)));
  wrapContents(root, partial, options, new Map([[partial, proxy]]));
  return proxy;
}
