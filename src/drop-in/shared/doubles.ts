import type { AnyFunction } from '../../core/base/values.js';
import { presentMember } from '../../core/doubles/present.js';
import { createRoot, type Traits } from '../../core/doubles/root.js';
import { type Dialect, type Member, type Mock, nearestResult } from '../../core/model/member.js';
import type { Options } from '../../core/model/options.js';
import { state } from '../../core/model/state.js';
import { rememberCalls, whyAbsent, whyMissed } from './earlier-tests.js';

/** The other libraries let a mock serve any test, and never ask whether a stub was used. */
export function dropInOptions(): Options {
  const { strict, lenient = true } = state.settings;
  return { strict, lenient, shared: true };
}

/** Completes a library's dialect with what all the other libraries have in common. */
export function dropInDialect(own: Omit<Dialect, 'isNative'>): Dialect {
  state.afterTest = rememberCalls;
  return { isNative: false, whyMissed, whyAbsent, ...own };
}

/**
 * The root member of a new drop-in mock. `entry` is the public function that the user called, and `presentFunction`
 * makes the function that users hold for a member.
 */
export function createDropInRoot(
  entry: AnyFunction,
  options: Options,
  traits: Traits,
  presentFunction: Mock['present'],
): Member {
  // The results in a chain come from native stubs, and are native mocks.
  const present = (member: Member): object =>
    (nearestResult(member) ? presentMember : presentFunction)(member);
  return createRoot(entry, options, { ...traits, present });
}
