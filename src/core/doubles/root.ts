import { captureStack } from '../base/location.js';
import { quietly } from '../base/mode.js';
import type { AnyFunction } from '../base/values.js';
import { Member, type Mock } from '../model/member.js';
import type { Options } from '../model/options.js';
import { outermostScope, type Scope } from '../model/scope.js';
import { currentScope, platform, state } from '../model/state.js';
import { presentMember } from './proxy.js';

export type Traits = Partial<
  Pick<Mock, 'name' | 'mockedClass' | 'isSpy' | 'options' | 'owner' | 'present' | 'habits'>
>;

export function ownerFor(options: Options): Scope {
  const scope = currentScope();
  return options.shared ? outermostScope(scope) : scope;
}

/** The root member of a new mock or spy. `entry` is the public function that the user called. */
export function createRoot(entry: AnyFunction, options: Options, traits: Traits): Member {
  // The declared type is found by the call's position, so that is captured even with locations off.
  const site = state.settings.locations || options.defaults ? captureStack(entry) : undefined;
  const mock: Mock = {
    options: 'options' in traits ? traits.options : options,
    hasScopedOptions: false,
    owner: traits.owner ?? ownerFor(options),
    site: state.settings.locations ? site : undefined,
    name: options.name ?? traits.name,
    mention: undefined,
    mockedClass: traits.mockedClass,
    isSpy: traits.isSpy ?? false,
    declaredType: options.defaults ? quietly(() => platform().declaredType(site!)) : undefined,
    patch: undefined,
    habits: traits.habits,
    present: traits.present ?? presentMember,
  };
  return new Member(mock, undefined, '');
}
