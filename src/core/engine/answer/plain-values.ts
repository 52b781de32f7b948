import type { Key } from '../../base/values.js';
import { NOTHING } from '../../model/answer.js';
import type { Member } from '../../model/member.js';
import type { Options } from '../../model/options.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';

/** What was assigned to the member, or else what `values` holds for it. */
export function plainValue(scope: Scope, member: Member): unknown {
  for (let holder: Scope | undefined = scope; holder; holder = holder.parent) {
    const { assigned } = holder.values;
    if (assigned?.has(member)) return assigned.get(member);
  }
  const given = givenValue(member, optionsIn(scope, member.mock));
  return member.mock.typing.isPartial(member, given) ? NOTHING : given;
}

/** What `values` holds for the members of this one. On a deep mock, a partial value holds those of its member. */
export function valuesFor(member: Member, options: Options | undefined): object | undefined {
  if (!member.parent || !options?.values) return options?.values;
  const given = member.mock.typing.isDeep && givenValue(member, options);
  return member.mock.typing.isPartial(member, given) ? (given as object) : undefined;
}

function givenValue({ parent, key }: Member, options: Options | undefined): unknown {
  const values = parent && valuesFor(parent, options);
  if (!values) return NOTHING;
  const isGiven = key in Object.prototype ? Object.hasOwn(values, key) : key in values;
  return isGiven ? Reflect.get(values, key) : NOTHING;
}

export function keysOfValues(member: Member): Key[] {
  return Reflect.ownKeys(valuesFor(member, optionsIn(currentScope(), member.mock)) ?? {});
}
