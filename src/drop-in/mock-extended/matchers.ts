import type { AnyFunction, Untyped } from '../../core/api/helpers.js';

/** Tells whether an argument matches. */
export type MatcherFn<T> = (actualValue: T) => boolean;

/** A matcher of this entry or of the runner. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- suites name this type with its parameter
export interface MatcherLike<T> {
  asymmetricMatch(other: unknown): boolean;
  toString(): string;
  getExpectedType?(): string;
  toAsymmetricMatcher?(): string;
}

/** A function that makes a matcher. */
export type MatcherCreator<T, E = T> = (expectedValue?: E) => Matcher<T>;

/** A list of arguments, each of which may be a matcher. */
export type MatchersOrLiterals<Y extends Untyped[]> = { [K in keyof Y]: MatcherLike<Y[K]> | Y[K] };

/** A matcher for `calledWith` and for the runner's `expect`. */
export class Matcher<T> implements MatcherLike<T> {
  $$typeof: symbol = Symbol.for('jest.asymmetricMatcher');
  declare inverse?: boolean;

  constructor(
    readonly asymmetricMatch: MatcherFn<T>,
    private readonly description: string,
  ) {}

  toString(): string {
    return this.description;
  }

  toAsymmetricMatcher(): string {
    return this.description;
  }

  getExpectedType(): string {
    return 'undefined';
  }
}

/** Matches anything, and keeps each value that it is compared with. */
export class CaptorMatcher<T> extends Matcher<T> {
  readonly values: T[] = [];

  constructor() {
    super((actual) => this.values.push(actual) > 0, 'captor');
  }

  /** The last of the values. */
  get value(): T {
    return this.values.at(-1) as T;
  }

  override getExpectedType(): string {
    return 'Object';
  }
}

function creator<T = Untyped, E = T>(
  name: string,
  accepts: (actual: unknown, operand: unknown) => boolean,
): MatcherCreator<T, E> {
  return (operand) => new Matcher((actual: T) => accepts(actual, operand), `${name}()`);
}

function isNonNullObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Matches anything. */
export const any = creator('any', () => true);
/** Matches a boolean. */
export const anyBoolean = creator<boolean>('anyBoolean', (actual) => typeof actual === 'boolean');
/** Matches a number other than `NaN`. */
export const anyNumber = creator<number>(
  'anyNumber',
  (actual) => typeof actual === 'number' && !isNaN(actual),
);
/** Matches a string. */
export const anyString = creator<string>('anyString', (actual) => typeof actual === 'string');
/** Matches a function. */
export const anyFunction = creator<CallableFunction>('anyFunction', (actual) => typeof actual === 'function');
/** Matches a symbol. */
export const anySymbol = creator<symbol>('anySymbol', (actual) => typeof actual === 'symbol');
/** Matches an object other than `null`. */
export const anyObject = creator('anyObject', isNonNullObject);
/** Matches an array. */
export const anyArray = creator<Untyped[]>('anyArray', Array.isArray);
/** Matches a Map. */
export const anyMap = creator<Map<Untyped, Untyped>>('anyMap', (actual) => actual instanceof Map);
/** Matches a Set. */
export const anySet = creator<Set<Untyped>>('anySet', (actual) => actual instanceof Set);
/** Matches an instance of the class. */
export const isA = creator('isA', (actual, type) => actual instanceof (type as AnyFunction));
/** Matches an array that has this very element. */
export const arrayIncludes = creator<Untyped[], Untyped>(
  'arrayIncludes',
  (actual, element) => Array.isArray(actual) && actual.includes(element),
);
/** Matches a Set that has this very element. */
export const setHas = creator<Set<Untyped>, Untyped>(
  'setHas',
  (actual, element) => actual instanceof Set && actual.has(element),
);
/** Matches a Map that has this key. */
export const mapHas = creator<Map<Untyped, Untyped>, Untyped>(
  'mapHas',
  (actual, key) => actual instanceof Map && actual.has(key),
);
/** Matches an object that has a value other than `undefined` under this key. */
export const objectContainsKey = creator<Untyped, string>(
  'objectContainsKey',
  (actual, key) => isNonNullObject(actual) && actual[key as string] !== undefined,
);
/** Matches an object that has this very value under some key. */
export const objectContainsValue = creator(
  'objectContainsValue',
  (actual, value) => isNonNullObject(actual) && Object.values(actual).includes(value),
);
/** Matches all but `null`. */
export const notNull = creator('notNull', (actual) => actual !== null);
/** Matches all but `undefined`. */
export const notUndefined = creator('notUndefined', (actual) => actual !== undefined);
/** Matches all but `null`, `undefined` and `''`. */
export const notEmpty = creator('notEmpty', (actual) => actual != null && actual !== '');

/** Makes a matcher that keeps the values it is compared with. */
export function captor<T = Untyped>(): CaptorMatcher<T> {
  return new CaptorMatcher<T>();
}

/** Matches what the predicate accepts. */
export function matches<T = Untyped>(matcher: MatcherFn<T>): Matcher<T> {
  return new Matcher(matcher, 'matches()');
}
