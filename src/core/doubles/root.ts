import { misuse } from '../base/errors.js';
import { captureStack, type Site } from '../base/location.js';
import { quietly } from '../base/mode.js';
import type { AnyFunction } from '../base/values.js';
import type { Backing } from '../model/backing.js';
import type { Reflection } from '../model/declared-type.js';
import { Member, type Mock } from '../model/member.js';
import { NATIVE_DIALECT } from '../model/native-dialect.js';
import type { MockOptions, Options } from '../model/options.js';
import { outermostScope, type Scope } from '../model/scope.js';
import { currentScope, platform, state } from '../model/state.js';
import { unknownTypeMessage } from '../report/misuse.js';
import { MOCK_BACKING } from './mock-backing.js';
import { presentMember } from './present.js';

export interface Traits extends Partial<
  Pick<Mock, 'name' | 'mockedClass' | 'options' | 'owner' | 'present' | 'dialect'>
> {
  backing?: Backing;
  /** Where the mock is made and what its type is, if the caller has found that out already. */
  origin?: Origin;
}

export interface Origin {
  site: Site | undefined;
  /** A string says why the type cannot be known. */
  type: Reflection | string | undefined;
}

export function ownerFor(options: Options): Scope {
  // What a timed-out test goes on to make must not become a later test's, which would then be blamed for it.
  const scope = state.runner?.timedOutOwner() ?? currentScope();
  return options.shared ? outermostScope(scope) : scope;
}

/**
 * The types of the mocks that are made at a site. An unknown type is an error if the mock's own options ask for
 * `defaults`, but not if `configure` does.
 */
export function typesAt(
  site: Site,
  { defaults, given }: Options,
  /** What to call the mock at an index. Nothing if its type is not needed. */
  subjectAt: (index: number) => string | undefined,
): (Reflection | string)[] | string {
  const isAsked = (given as MockOptions | undefined)?.defaults !== undefined;
  const types = quietly(() => platform().reflect(site, { isDeep: defaults === 'deep', isForAll: !isAsked }));
  const refusal = (subject: string, cause: string): Error =>
    misuse(unknownTypeMessage(defaults as true | 'deep', subject, cause));
  if (!isAsked) return types;
  if (typeof types === 'string') throw refusal('the mock', types);
  types.forEach((type, index) => {
    if (typeof type === 'string' && subjectAt(index)) throw refusal(subjectAt(index)!, type);
  });
  return types;
}

/** As `typesAt`, for a call that makes one mock. */
export function typeAt(site: Site, options: Options): Origin['type'] {
  const types = typesAt(site, options, () => 'the mock');
  return typeof types === 'string' ? types : types[0];
}

/** The root member of a new mock or spy. `entry` is the public function that the user called. */
export function createRoot(entry: AnyFunction, options: Options, traits: Traits): Member {
  const { origin } = traits;
  // The declared type is found by the call's position, so that is captured even with locations off.
  const site = origin
    ? origin.site
    : state.settings.locations || options.defaults
      ? captureStack(entry)
      : undefined;
  const type = origin ? origin.type : options.defaults ? typeAt(site!, options) : undefined;
  const known = typeof type === 'object' ? type : undefined;
  const mock: Mock = {
    options: 'options' in traits ? traits.options : options,
    hasScopedOptions: false,
    owner: traits.owner ?? ownerFor(options),
    site: state.settings.locations ? site : undefined,
    name: options.name ?? traits.name,
    mention: undefined,
    mockedClass: traits.mockedClass,
    backing: traits.backing ?? MOCK_BACKING,
    dialect: traits.dialect ?? NATIVE_DIALECT,
    declaredType: known?.graph ? undefined : known?.flat,
    typeGraph: known?.graph,
    whyUntyped: typeof type === 'string' ? type : undefined,

    patch: undefined,
    isModule: false,

    present: traits.present ?? presentMember,
  };

  return new Member(mock, undefined, '');
}
