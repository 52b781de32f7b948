import type { AnyFunction } from '../../core/base/values.js';
import { presentMember } from '../../core/doubles/present.js';
import { createRoot } from '../../core/doubles/root.js';
import type { Backing } from '../../core/model/backing.js';
import { type Dialect, type Member, nearestResult } from '../../core/model/member.js';
import type { Options } from '../../core/model/options.js';
import { state } from '../../core/model/state.js';

/** The other libraries let a mock serve any test, and never ask whether a stub was used. */
export function dropInOptions(): Options {
  const { strict, lenient = true } = state.settings;
  return { strict, lenient, shared: true };
}

type OwnTraits = Pick<
  Dialect,
  'emptyAnswer' | 'stubLine' | 'anyArgument' | 'isClearedByRunner' | 'isResetByRunner'
>;

/** Completes a library's dialect with what all the other libraries have in common. */
export function dropInDialect(own: OwnTraits): Dialect {
  return {
    constructsMocks: false,
    hidesProbedNames: false,
    isComparedByProperties: true,
    judgesLiveArguments: true,
    handlesRejections: true,
    keepsCallsOutsideTests: true,
    spiesPassForRunnerMocks: false,
    hasStubCounts: false,
    ...own,
  };
}

export function isDropInMock({ mock }: Member): boolean {
  return mock.dialect.keepsCallsOutsideTests;
}

interface DropInTraits {
  name?: string | undefined;
  backing: Backing;
  dialect: Dialect;
  /** Makes the function that users hold for a member. */
  presentFunction(member: Member): object;
}

/** The root member of a new drop-in mock. `entry` is the public function that the user called. */
export function createDropInRoot(entry: AnyFunction, options: Options, traits: DropInTraits): Member {
  // The results in a chain come from native stubs, and are native mocks.
  const present = (member: Member): object =>
    nearestResult(member) ? presentMember(member) : traits.presentFunction(member);
  return createRoot(entry, options, {
    name: traits.name,
    backing: traits.backing,
    dialect: traits.dialect,
    present,
  });
}
