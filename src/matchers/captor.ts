import * as argumentMatchers from './argument.js';
import { checkOptions, FUNCTION } from '../core/api/validation.js';
import { misuse } from '../core/base/errors.js';
import type { Untyped } from '../core/base/values.js';
import { captors, offerCapture } from '../core/matching/captures.js';
import { equals } from '../core/matching/equality.js';
import { isMatcher, markAsMatcherMakers, refuseSpread, WILDCARD } from '../core/model/matcher.js';
import type { CaptureTarget } from '../core/model/member-state.js';
import { memberOf } from '../core/model/registry.js';
import { type Locals, ScopeLocal } from '../core/model/scope-local.js';
import { currentScope } from '../core/model/state.js';
import { matcher } from './matcher.js';

/** Collects the arguments of the calls that its stub answers or its verification finds. */
export interface Captor<T> {
  /** Use it in place of an argument. With a filter (a matcher, a value or a predicate), it matches only what the filter does. */
  capture(filter?: T | ((value: T) => unknown)): T;
  /** All that this test has captured, in order. */
  readonly values: T[];
  /** The first captured value. Throws if there is none. */
  readonly first: T;
  /** The last captured value. Throws if there is none. */
  readonly last: T;
}

/** The options of `captor`. */
export interface CaptorOptions<T> {
  /** Gets each value as it is captured. An error from it fails the test. */
  onEach?: (value: T) => unknown;
}

class CapturedValues<T> implements CaptureTarget {
  /** A stub and a verification may both capture one argument, which must count once. A custom matcher may capture several values at one spot. */
  private readonly captured = new ScopeLocal<{ values: T[]; bySpot: Map<string, T[]> }>();

  constructor(private readonly onEach: CaptorOptions<T>['onEach']) {}

  in(scope: Locals): readonly T[] {
    return this.captured.get(scope)?.values ?? [];
  }

  accept(scope: Locals, value: T, spot: string): void {
    const { values, bySpot } =
      this.captured.get(scope) ?? this.captured.set(scope, { values: [], bySpot: new Map() });
    const known = bySpot.get(spot) ?? [];
    if (known.includes(value)) return;
    bySpot.set(spot, [...known, value]);
    values.push(value);
    this.onEach?.(value);
  }
}

function asMatcher(filter: unknown): unknown {
  const isPredicate = typeof filter === 'function' && !memberOf(filter) && !isMatcher(filter);
  return isPredicate ? argumentMatchers.argThat(filter as (value: unknown) => unknown) : filter;
}

/**
 * Makes a captor, which starts empty in each test.
 * @example const saved = captor<User>(); verify(() => repo.save(saved.capture())); saved.last.name;
 */
export function captor<T = Untyped>(options?: CaptorOptions<T>): Captor<T> {
  checkOptions('captor()', options, { onEach: FUNCTION });
  const target = new CapturedValues(options?.onEach);
  const values = (): readonly T[] => target.in(currentScope());

  function valueAt(index: 0 | -1): T {
    const captured = values();
    if (captured.length > 0) return captured.at(index) as T;
    throw misuse(
      'The captor has captured nothing in this test.\nIt captures when its stub answers or its verification passes.',
    );
  }

  const created = {
    capture(this: void, ...filter: unknown[]): T {
      const filters = filter[0] === undefined ? [] : [asMatcher(filter[0])];
      captors.areInUse = true;
      function accepts(actual: unknown): boolean {
        const isMatch = filters.every((each) => equals(each, actual));
        if (isMatch) offerCapture(target, actual);
        return isMatch;
      }
      return matcher('capture', filters, accepts, filters.length === 0 ? WILDCARD : { wholes: filters });
    },
    get values(): T[] {
      return [...values()];
    },
    get first(): T {
      return valueAt(0);
    },
    get last(): T {
      return valueAt(-1);
    },
  };
  Object.defineProperty(created, Symbol.iterator, { value: () => refuseSpread('A captor') });
  markAsMatcherMakers([created, created.capture]);
  return created;
}

markAsMatcherMakers([captor, ...Object.values(argumentMatchers)]);
