import { currentMode, quietly } from '../base/mode.js';
import { CHAI_INSPECT, isObject } from '../base/values.js';
import { registry } from './registry.js';

/** The protocol by which Jest and Vitest know a matcher inside an expected value. */
export interface AsymmetricMatcher {
  asymmetricMatch(actual: unknown): boolean;
}

const ROLE = Symbol.for('mockwright.matcher');
const RUNNERS_BRAND = Symbol.for('jest.asymmetricMatcher');

/** `rest` stands for all remaining arguments; `value` for one value. */
type Role = 'value' | 'rest';

export class Matcher implements AsymmetricMatcher {
  readonly $$typeof = RUNNERS_BRAND;
  readonly [ROLE]: Role;

  constructor(
    private readonly describe: () => string,
    private readonly accepts: (actual: unknown) => boolean,
    role: Role = 'value',
  ) {
    this[ROLE] = role;
  }

  asymmetricMatch(actual: unknown): boolean {
    return currentMode() === 'quiet' ? this.accepts(actual) : quietly(() => this.accepts(actual));
  }

  toString(): string {
    return quietly(this.describe);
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
  return 'asymmetricMatch' in value && typeof value.asymmetricMatch === 'function';
}
