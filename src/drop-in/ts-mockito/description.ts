import {
  activeRecorder,
  childOf,
  type Member,
  memberOf,
  type Pattern,
  patternOf,
  print,
  registry,
  shortName,
  useMember,
  valueOf,
} from '../shared/index.js';
import {
  CHAI_INSPECT,
  getOrCreate,
  isNativeCode,
  isObject,
  type Key,
  misuse,
} from '../../core/api/helpers.js';
import { type Double, doubles, isMisleading } from './double.js';
import { BY_IDENTITY } from './rules.js';

const DESCRIBED = Symbol.for('mockwright.ts-mockito.described');

/** What `mock.method(args)` and `mock.property` give, for `when` and `verify` to take. */
class Description {
  readonly [DESCRIBED]: Pattern;

  constructor(pattern: Pattern) {
    this[DESCRIBED] = pattern;
    Object.defineProperty(this, DESCRIBED, { enumerable: false });
  }
}

function describeUse(member: Member, kind: 'call' | 'read', args: unknown[]): Pattern {
  return { ...patternOf(member, kind, args), rules: BY_IDENTITY };
}

export function describedRead(member: Member): object {
  return new Description(describeUse(member, 'read', []));
}

/** Nothing if the value does not come from the describing side of a mock. */
export function patternIn(value: unknown): Pattern | undefined {
  return isObject(value) && !memberOf(value) && Object.hasOwn(value, DESCRIBED)
    ? (value as Description)[DESCRIBED]
    : undefined;
}

/** The method behind `mock.method`, not called. */
export function methodIn(value: unknown): Member | undefined {
  return typeof value === 'function' && Object.hasOwn(value, DESCRIBED) ? memberOf(value) : undefined;
}

function isResolvingFunction(value: unknown): value is (result: unknown) => void {
  return typeof value === 'function' && value.name === '' && value.length === 1 && isNativeCode(value);
}

/** The side of a mock that describes calls. In a native callback, it is the same as the instance. */
class DescriberTraps implements ProxyHandler<object> {
  private readonly methods = new Map<Key, object>();
  private isResolving = false;

  constructor(private readonly double: Double) {}

  get(target: object, key: Key, receiver: object): unknown {
    const { root } = this.double;
    if (key === CHAI_INSPECT) return (): string => shortName(root);
    const kind = this.looksAbsent(key) ? undefined : this.double.kindOf(key);
    if (activeRecorder()) return Reflect.get(valueOf(root), key);
    if (!kind) return Reflect.get(target, key);
    const member = childOf(root, key);
    if (kind === 'property') return describedRead(member);
    return getOrCreate(this.methods, key, () => this.methodFor(member, receiver));
  }

  private looksAbsent(key: Key): boolean {
    if (typeof key === 'symbol') return key === Symbol.toPrimitive || key === Symbol.toStringTag;
    return key === 'then' ? this.isResolving : isMisleading(key);
  }

  private methodFor(member: Member, describer: object): object {
    const method = (...args: unknown[]): unknown => {
      if (activeRecorder()) return useMember(member, 'call', args, describer, method);
      const [resolve] = args;
      if (member.key === 'then' && isResolvingFunction(resolve)) return this.resolve(resolve, describer);
      return new Description(describeUse(member, 'call', args));
    };
    registry.addMockValue(method, member);
    return Object.defineProperty(method, DESCRIBED, { value: undefined });
  }

  /** `then` can be described like any method, yet awaiting the mock gives the mock. */
  private resolve(resolve: (result: unknown) => void, describer: object): void {
    this.isResolving = true;
    resolve(describer);
    this.isResolving = false;
  }
}

export function describerOf(double: Double): object {
  doubles.set(double.root.mock, double);
  return registry.addMockValue(new Proxy({}, new DescriberTraps(double)), double.root);
}

/** The pattern behind what `when` or `verify` was given. */
export function checkedPattern(caller: string, described: unknown): Pattern {
  const pattern = patternIn(described);
  if (!pattern)
    throw misuse(
      `${caller} takes a call or a property of a mock, but got ${print(described)}.\n` +
        'Use what mock() or spy() returned here, and instance(mock) only for the code under test.',
    );
  doubles.get(pattern.member.mock)?.checkAlive();
  return pattern;
}
