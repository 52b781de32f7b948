import { captureStack, type Site } from '../base/location.js';
import type { AnyFunction } from '../base/values.js';
import { dataOf, givenPartsOf } from '../engine/answer/data.js';
import type { Backing } from '../model/backing.js';
import { Member, type Mock, type Typing, UNTYPED } from '../model/member.js';
import { NATIVE_DIALECT } from '../model/native-dialect.js';
import type { Options } from '../model/options.js';
import { platform } from '../model/platform.js';
import { outermostScope, type Scope } from '../model/scope.js';
import { currentScope, state } from '../model/state.js';
import { MOCK_BACKING } from './mock-backing.js';
import { presentMember } from './present.js';

export interface Traits extends Partial<
  Pick<Mock, 'name' | 'mockedClass' | 'findOriginal' | 'options' | 'present' | 'dialect'>
> {
  owner?: Scope;
  backing?: Backing;
  /** Where the mock is made and what its type is, if the caller has found that out already. */
  origin?: Origin;
}

export interface Origin {
  site: Site;
  /** Its place among the mocks that the call makes. */
  index?: number;
  typing: Typing;
}

export function ownerFor(options: Options): Scope {
  // What a timed-out test goes on to make must not become a later test's, which would then be blamed for it.
  const scope = state.runner?.ownerOfNewMocks() ?? currentScope();
  return options.shared ? outermostScope(scope) : scope;
}

/** The root member of a new mock or spy. `entry` is the public function that the user called. */
export function createRoot(entry: AnyFunction, options: Options, traits: Traits): Member {
  const { origin } = traits;
  // The declared type is found by the call's position, so that is captured even with locations off.
  const site = origin?.site ?? captureStack(entry);
  const typing = origin?.typing ?? (options.defaults ? platform().typingAt(site, options) : UNTYPED);
  const backing = traits.backing ?? MOCK_BACKING;
  const mock: Mock = {
    options: 'options' in traits ? traits.options : options,
    hasScopedOptions: false,
    hasReadStubs: false,
    site: state.settings.locations ? site : undefined,
    declaration: { site, index: origin?.index ?? 0 },
    setUps: undefined,
    madeIn: currentScope(),
    name: options.name ?? traits.name,
    mention: undefined,
    mockedClass: traits.mockedClass,
    findOriginal: traits.findOriginal,
    holders: undefined,
    constructedAs: undefined,
    noun: backing.noun,
    dialect: traits.dialect ?? NATIVE_DIALECT,
    typing,
    owner: traits.owner ?? ownerFor(options),
    backing: typing === UNTYPED ? backing : platform().withDefaults(backing),
    present: traits.present ?? presentMember,
    dataOf,
    givenPartsOf,
  };
  return new Member(mock, undefined, '');
}
