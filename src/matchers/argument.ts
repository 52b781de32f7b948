import { checkArgument, FUNCTION, STRING } from '../core/api/validation.js';
import { misuse } from '../core/base/errors.js';
import { quietly } from '../core/base/mode.js';
import type { Part } from '../core/base/partial-type.js';
import {
  type AnyFunction,
  type Class,
  isObject,
  tagOf,
  type Uninferred,
  type Untyped,
} from '../core/base/values.js';
import { checkExpectedValues } from '../core/engine/describe/misplaced.js';
import { contains, isOpenToParts } from '../core/matching/containing.js';
import { equals } from '../core/matching/equality.js';
import { NO_ANSWER } from '../core/model/answer.js';
import { type AsymmetricMatcher, HARMLESS, isMatcher, Matcher, WILDCARD } from '../core/model/matcher.js';
import { candidatesFor, hasStubWithin } from '../core/model/member-states.js';
import { prototypeOf } from '../core/model/member.js';
import { memberOf } from '../core/model/registry.js';
import { isRunnerMock } from '../core/model/runner-mock.js';
import { currentScope, state } from '../core/model/state.js';
import { nameOf } from '../core/report/names.js';
import { cut, print, printList } from '../core/report/print.js';
import { isNativeCode, sourceOf } from '../core/values/classes.js';
import { originalOf } from '../core/values/parts.js';
import { matcher } from './matcher.js';
import { isOfType } from './of-type.js';

/**
 * Matches anything, an omitted argument too.
 * @example when(() => repo.get(any())).thenReturn(user);
 */
export function any(): Untyped;
/** Matches anything, and has the type that it is given. */
export function any<T>(): T;
/** Matches a string. */
export function any(type: StringConstructor): string;
/** Matches a number. */
export function any(type: NumberConstructor): number;
/** Matches a boolean. */
export function any(type: BooleanConstructor): boolean;
/** Matches a bigint. */
export function any(type: BigIntConstructor): bigint;
/** Matches a symbol. */
export function any(type: SymbolConstructor): symbol;
/** Matches any function, array or object, whatever the parameter's exact type. */
export function any<T = Untyped>(type: FunctionConstructor | ArrayConstructor | ObjectConstructor): T;
/**
 * Matches an instance of a class.
 * @example verify(() => log.error(any(TypeError)));
 */
export function any<T>(type: Class<T>): T;
/**
 * Matches an instance of a class that has this part, as `containing` looks for it.
 * @example verify(() => client.send(any(PutCommand, { input: { key: 'a' } })));
 */
export function any<T>(type: Class<T>, part: Uninferred<Part<T>>): T;
export function any(...given: unknown[]): unknown {
  if (given.length === 0) return matcher('any', [], () => true, WILDCARD);
  const [type, part] = given;
  if (typeof type !== 'function' || (!isObject(type.prototype) && type !== Function)) {
    throw misuse(`any() takes a class such as Number or Date, or nothing, but got ${print(type)}.`);
  }
  const isInstance = (actual: unknown): boolean => isOfType(actual, type as Class<unknown>);
  const guard = new Matcher(() => `any(${type.name})`, isInstance, 'value', {
    ...HARMLESS,
    acceptsAll: 'of a type',
    type,
  });
  if (given.length === 1) return guard;
  checkPart('The part of any()', part);
  refuseMockedClass(type);
  quietly(checkExpectedValues, [part]);
  const accepts = (actual: unknown): boolean => equals(guard, actual) && contains(part, actual);
  return new Matcher(() => `any(${type.name}, ${print(part)})`, accepts, 'value', { part, type });
}

/** An instance of a mocked class holds nothing of what it was made with, unless a stub puts something there. */
function refuseMockedClass(type: object): void {
  const member = memberOf(type);
  if (member?.mock.noun !== 'mock') return;
  const scope = currentScope();
  const stubs = candidatesFor(scope, { member, kind: 'construction', args: [] });
  if (
    stubs.some(({ steps }) => steps.some(({ answer }) => answer !== NO_ANSWER)) ||
    hasStubWithin(scope, prototypeOf(member))
  )
    return;
  throw misuse(
    `any(${nameOf(member)}, part) can never match: ${nameOf(member)} is a mock, and its instances hold nothing.\n` +
      "Keep the class real. In mockModule(), list what is to be mocked: { original, only: ['Client'] }.",
  );
}

function checkPart(caller: string, part: unknown): void {
  const accepts = (value: unknown): boolean =>
    typeof value === 'string' ||
    (isObject(value) && (['Object', 'Array'].includes(tagOf(value)) || isOpenToParts(value)));
  checkArgument(caller, part, { wanted: 'a string, an array or an object', accepts });
}

/**
 * Matches all remaining arguments, even if there are none. It must come last.
 * @example verify(() => log.info('started', anyArgs()));
 */
export function anyArgs(): Untyped {
  const rest = new Matcher(
    () => 'anyArgs()',
    () => true,
    'rest',
    WILDCARD,
  );
  // So that `...anyArgs()` works for rest parameters.
  return Object.assign(rest, { [Symbol.iterator]: () => [rest].values() });
}

/**
 * For a predicate that has just given `undefined`: whether it can give nothing else. `(user) => user.admin` can. A
 * block with no `return` cannot, nor can an assertion such as `(n) => expect(n).toBe(1)`.
 */
function givesNothing(predicate: AnyFunction, assertionsBefore: number | undefined): boolean {
  const source = sourceOf(predicate);
  if (isNativeCode(predicate) || source.includes('return') || isRunnerMock(predicate)) return false;
  return source.endsWith('}') || state.runner?.assertions()?.assertionCalls !== assertionsBefore;
}

/**
 * Matches what the predicate accepts. Also gives a runner's asymmetric matcher the parameter's type.
 * @example const even = () => argThat((n: number) => n % 2 === 0, 'even');
 */
export function argThat<T>(predicate: ((value: T) => unknown) | AsymmetricMatcher, description?: string): T {
  const isAdapted = isMatcher(predicate);
  if (!isAdapted) checkArgument('argThat()', predicate, { ...FUNCTION, wanted: 'a predicate or a matcher' });
  if (description !== undefined) checkArgument('The description of argThat()', description, STRING);

  function accepts(actual: unknown): boolean {
    if (isAdapted) return equals(predicate, actual);
    const assertionsBefore = state.runner?.assertions()?.assertionCalls;
    const verdict = predicate(actual as T);
    if (verdict === undefined && givesNothing(predicate, assertionsBefore)) {
      throw misuse(
        'argThat() got a predicate that returns nothing, so it matches nothing.\nReturn true or false. To assert on an argument, use a captor.',
      );
    }
    if (isObject(verdict) && tagOf(verdict) === 'Promise') {
      throw misuse(
        'argThat() got an async predicate, whose promise would accept everything. Make it synchronous.',
      );
    }
    return Boolean(verdict);
  }

  function describe(): string {
    if (isAdapted) return print(predicate);
    return `argThat(${predicate.name || cut(sourceOf(predicate).replace(/\s+/g, ' '), 60)})`;
  }

  return new Matcher(
    () => description ?? describe(),
    accepts,
    'value',
    isAdapted ? { wholes: [predicate] } : undefined,
  ) as T;
}

/**
 * Matches an equal value, as a plain value does.
 * @example verify(() => repo.save(eq(user)));
 */
export function eq<T>(value: T): T {
  return matcher('eq', [value], (actual) => equals(value, actual), { wholes: [value] });
}

/**
 * Matches this very value and no copy of it.
 * @example verify(() => repo.save(same(user)));
 */
export function same<T>(value: T): T {
  const accepts = (actual: unknown): boolean => Object.is(originalOf(value), originalOf(actual));
  return matcher('same', [value], accepts, { identical: value });
}

/**
 * Matches a string with this substring, an array with these elements, or an object with these
 * properties at any depth.
 * @example verify(() => repo.save(containing({ address: { city: 'Oslo' } })));
 */
export function containing<T = Untyped>(part: Uninferred<Part<T>>): T {
  checkPart('containing()', part);
  return matcher('containing', [part], (actual) => contains(part, actual), {
    part,
    samples: [part],
    isHarmless: !isObject(part),
  });
}

/**
 * Matches a string that starts with `prefix`.
 * @example verify(() => log.info(startsWith('Saved')));
 */
export function startsWith<T extends string = string>(prefix: string): T {
  return atEndOfText('startsWith', prefix);
}

/**
 * Matches a string that ends with `suffix`.
 * @example verify(() => files.open(endsWith('.csv')));
 */
export function endsWith<T extends string = string>(suffix: string): T {
  return atEndOfText('endsWith', suffix);
}

function atEndOfText<T>(family: 'startsWith' | 'endsWith', text: string): T {
  checkArgument(`${family}()`, text, STRING);
  const accepts = (actual: unknown): boolean => typeof actual === 'string' && actual[family](text);
  return matcher(family, [text], accepts, { ...HARMLESS, samples: [text], family });
}

/**
 * Matches a string in which the regular expression finds a match.
 * @example verify(() => mailer.send(matching(/@example\.com$/)));
 */
export function matching<T extends string = string>(pattern: RegExp): T {
  checkArgument('matching()', pattern, {
    wanted: 'a regular expression',
    accepts: (value) => tagOf(value) === 'RegExp',
  });
  // Unlike `test`, `search` keeps no position between calls for a global expression.
  return matcher(
    'matching',
    [pattern],
    (actual) => typeof actual === 'string' && actual.search(pattern) >= 0,
    { ...HARMLESS, type: String },
  );
}

type Ordered = number | bigint | string | Date;

function scaleOf(value: unknown): string {
  return typeof value === 'bigint' ? 'Number' : tagOf(value);
}

/**
 * Matches a number from `low` to `high`, both included.
 * @example when(() => gateway.charge(between(1, 100))).thenPass();
 */
export function between(low: number, high: number): number;
/** Matches a bigint from `low` to `high`, both included. */
export function between(low: bigint, high: bigint): bigint;
/** Matches a string from `low` to `high`, both included. */
export function between(low: string, high: string): string;
/** Matches a date from `low` to `high`, both included. */
export function between(low: Date, high: Date): Date;
export function between(low: Ordered, high: Ordered): Ordered {
  const scale = scaleOf(low);
  if (!['Number', 'String', 'Date'].includes(scale) || scale !== scaleOf(high) || !(low <= high)) {
    throw misuse(
      `between() takes two numbers, strings or dates, the lower first, but got ${printList([low, high])}.`,
    );
  }
  return matcher(
    'between',
    [low, high],
    (actual) => scaleOf(actual) === scale && low <= (actual as Ordered) && (actual as Ordered) <= high,
    { ...HARMLESS, samples: [low, high], family: 'between' },
  );
}

/**
 * Matches what the matcher or value does not.
 * @example when(() => repo.get(not(0))).thenReturn(user);
 */
export function not<T>(unwanted: T): T {
  return matcher('not', [unwanted], (actual) => !equals(unwanted, actual));
}

function checkOperands(caller: string, operands: unknown[]): void {
  if (operands.length === 0) throw misuse(`${caller} needs at least one matcher or value.`);
}

/**
 * Matches what all the matchers or values do.
 * @example verify(() => files.open(allOf(startsWith('/tmp'), endsWith('.csv'))));
 */
export function allOf<T>(...wanted: T[]): T {
  checkOperands('allOf()', wanted);
  return matcher('allOf', wanted, (actual) => wanted.every((each) => equals(each, actual)), {
    wholes: wanted,
  });
}

/**
 * Matches what any of the matchers or values does.
 * @example when(() => repo.get(anyOf(1, 2))).thenReturn(user);
 */
export function anyOf<T>(...wanted: T[]): T {
  checkOperands('anyOf()', wanted);
  return matcher('anyOf', wanted, (actual) => wanted.some((each) => equals(each, actual)), {
    samples: wanted,
    alternatives: wanted,
    isHarmless: !wanted.some(isObject),
  });
}
