import { misuse } from '../base/errors.js';
import { currentMode, quietly } from '../base/mode.js';
import { shared } from '../base/shared.js';
import { CHAI_INSPECT, isObject } from '../base/values.js';
import { registry } from './registry.js';
import { currentScope } from './state.js';

/** The protocol by which Jest and Vitest know a matcher inside an expected value. */
export interface AsymmetricMatcher {
  asymmetricMatch(actual: unknown): boolean;
}

const ROLE = Symbol.for('mockwright.matcher');
const RUNNERS_BRAND = Symbol.for('jest.asymmetricMatcher');

/** `rest` stands for all remaining arguments; `value` for one value. */
type Role = 'value' | 'rest';

/** Functions such as `any`, and captors. They give a matcher, and are easily passed in its place by mistake. */
const makers = shared('makers of matchers', () => new WeakSet<object>());
const TEXTS_KEPT = 20;

export function markAsMatcherMakers(values: unknown[]): void {
  for (const value of values) if (isObject(value)) makers.add(value);
}

export function isMatcherMaker(value: object): boolean {
  return makers.has(value);
}

/** Whether the value is `{ ...matcher }`, which keeps the matcher's brand and loses its method. */
export function isSpreadMatcher(value: object): boolean {
  return (
    Object.getOwnPropertyDescriptor(value, '$$typeof')?.value === RUNNERS_BRAND &&
    !('asymmetricMatch' in value)
  );
}

/** The values that a matcher compares with, so that reports and indexes can look inside it. */
export interface Operands {
  /** The value must equal each of these, as for `eq` and `allOf`. */
  wholes?: readonly unknown[];
  /** The value must contain this, as for `containing`. */
  part?: unknown;
  /** The value must be this very one. */
  identical?: unknown;
  /** Values that the matcher accepts, and that mark its extent, such as the two ends of `between`. */
  samples?: readonly unknown[];
  /** The name of the matcher. Samples show that one matcher lies within another only if both have the same. */
  family?: string;
  /** The value must equal one of these, as for `anyOf`. */
  alternatives?: readonly unknown[];
  /** A class of which each value that it accepts is an instance or a primitive. */
  type?: { prototype: unknown };
  /** What the matcher accepts without a look at the contents: any value, as `any()`, or any value of a type. */
  acceptsAll?: 'values' | 'of a type';
  /** Whether the matcher runs none of the user's code. An index may then skip it without hiding an error. */
  isHarmless?: boolean;
}

export function refuseSpread(text: string): never {
  throw misuse(
    `${text} was spread, but it stands for one value.\nRemove the dots, or match all remaining arguments with anyArgs().`,
  );
}

export function refuseAnyArgs(): never {
  throw misuse(
    "anyArgs() stands for just one argument in the runner's own matchers.\nUse verify() or toHaveInvocation().",
  );
}

export const HARMLESS: Operands = { isHarmless: true };
export const WILDCARD: Operands = { isHarmless: true, acceptsAll: 'values' };

export class Matcher implements AsymmetricMatcher {
  readonly $$typeof = RUNNERS_BRAND;
  readonly [ROLE]: Role;

  constructor(
    private readonly describe: () => string,
    private readonly accepts: (actual: unknown) => boolean,
    role: Role = 'value',
    readonly operands?: Operands,
  ) {
    this[ROLE] = role;
  }

  asymmetricMatch(actual: unknown): boolean {
    if (this[ROLE] === 'rest' && currentMode() === 'live') refuseAnyArgs();
    return currentMode() === 'quiet' ? this.accepts(actual) : quietly(() => this.accepts(actual));
  }

  toString(): string {
    return quietly(this.describe);
  }

  /** The text is remembered, so that a pattern in which it ends up can be refused. */
  [Symbol.toPrimitive](hint: string): string {
    const text = this.toString();
    if (currentMode() === 'quiet') return text;
    if (hint === 'number' || currentMode() !== 'live') {
      throw misuse(
        `${text} was turned into text or a number, where it matches nothing.\nMatch the whole value, with startsWith(), containing(), matching() or between().`,
      );
    }
    const matcherTexts = (currentScope().values.matcherTexts ??= []);
    if (!matcherTexts.includes(text) && matcherTexts.push(text) > TEXTS_KEPT) matcherTexts.shift();
    return text;
  }

  [Symbol.iterator](): Iterator<unknown> {
    return refuseSpread(this.toString());
  }

  toJSON(): string {
    return this[Symbol.toPrimitive]('string');
  }

  [CHAI_INSPECT](): string {
    return this.toString();
  }

  toAsymmetricMatcher(): string {
    return this.toString();
  }
}

export function matcherRole(value: unknown): Role | undefined {
  try {
    // Asked with `in` first, since another library's mock would make up a member for the name.
    const role = typeof value === 'object' && value !== null && ROLE in value ? value[ROLE] : undefined;
    return role === 'value' || role === 'rest' ? role : undefined;
  } catch {
    // A revoked proxy.
    return undefined;
  }
}

/** True for our matchers and for the runner's. */
export function isMatcher(value: unknown): value is AsymmetricMatcher {
  if (!isObject(value) || registry.get(value)) return false;
  // Another library's mock makes up a function mock for any name that has been probed.
  return (
    'asymmetricMatch' in value &&
    typeof value.asymmetricMatch === 'function' &&
    !('_isMockFunction' in value.asymmetricMatch && '_isMockObject' in value)
  );
}

/** Empty for a value that is not a matcher of ours. */
export function operandsOf(expected: unknown): Operands {
  return (matcherRole(expected) && (expected as Matcher).operands) || {};
}
