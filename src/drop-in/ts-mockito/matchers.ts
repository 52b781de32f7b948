import isEqualWith from 'lodash/isEqualWith.js';
import isMatch from 'lodash/isMatch.js';
import { HARMLESS, Matcher, type Operands, originalOf, printList } from '../shared/index.js';
import { misuse, tagOf, type Untyped } from '../../core/api/helpers.js';
import { verdictOf } from './rules.js';

/** A matcher of ours that also answers to `match`, as those of ts-mockito do. */
class MockitoMatcher extends Matcher {
  match(actual: unknown): boolean {
    return this.asymmetricMatch(actual);
  }
}

function matcher(
  name: string,
  operands: unknown[],
  accepts: (actual: unknown) => boolean,
  compared?: Operands,
): Untyped {
  return new MockitoMatcher(() => `${name}(${printList(operands)})`, accepts, 'value', compared);
}

/** Matches any value. */
export function anything(): Untyped {
  return matcher('anything', [], () => true, HARMLESS);
}

/** Matches a number. */
export function anyNumber(): Untyped {
  return matcher('anyNumber', [], (actual) => tagOf(actual) === 'Number');
}

/** Matches a string. */
export function anyString(): Untyped {
  return matcher('anyString', [], (actual) => tagOf(actual) === 'String');
}

/** Matches a function. */
export function anyFunction(): Untyped {
  return matcher('anyFunction', [], (actual) => typeof actual === 'function');
}

/** Matches an instance of the class. */
export function anyOfClass<T>(expectedClass: new (...args: Untyped[]) => T): Untyped {
  if (expectedClass === null) throw misuse('anyOfClass() takes a class, but got null.');
  return new MockitoMatcher(
    () => `anyOfClass(${expectedClass.name})`,
    (actual) => actual instanceof expectedClass,
  );
}

/** Matches a value from `min` to `max`, both included. */
export function between(min: number, max: number): Untyped {
  if (min > max) throw misuse(`between(${min}, ${max}) has its minimum above its maximum.`);
  return matcher('between', [min, max], (actual) => (actual as number) >= min && (actual as number) <= max);
}

/** Matches a value of the same structure. It may hold matchers. */
export function deepEqual<T>(expectedValue: T): T {
  return matcher('deepEqual', [expectedValue], (actual) => isEqualWith(expectedValue, actual, verdictOf), {
    wholes: [expectedValue],
  }) as T;
}

/** Matches all but `null`; `undefined` too. */
export function notNull(): Untyped {
  return matcher('notNull', [], (actual) => actual !== null);
}

/** Matches by `===`, as a plain value does. */
export function strictEqual(expectedValue: Untyped): Untyped {
  return matcher('strictEqual', [expectedValue], (actual) => expectedValue === originalOf(actual));
}

/** Matches a string in which the pattern is found. */
export function match(expectedValue: RegExp | string): Untyped {
  return matcher(
    'match',
    [expectedValue],
    (actual) => tagOf(actual) === 'String' && (actual as string).match(expectedValue) !== null,
  );
}

/** Matches an object that has these properties, at any depth. */
// eslint-disable-next-line @typescript-eslint/no-wrapper-object-types -- the type that ts-mockito declares
export function objectContaining(expectedValue: Object): Untyped {
  return matcher('objectContaining', [expectedValue], (actual) => isMatch(actual as object, expectedValue), {
    part: expectedValue,
  });
}
