import type { Key } from '../base/values.js';
import type { DeclaredMember } from './declared-type.js';
import { isTypedAsMock, typeOf } from './deep-type.js';
import type { Member } from './member.js';

export function declaredMember({ mock, parent, key }: Member): DeclaredMember | undefined {
  const type = mock.declaredType;
  if (!type || !parent) return type;
  return !parent.parent && Object.hasOwn(type.members, key) ? type.members[key as string] : undefined;
}

/** Whether the type declares data under a name that would otherwise look absent, such as `calls`. */
export function declaresData({ mock, parent }: Member, key: Key): boolean {
  const members = parent ? undefined : mock.declaredType?.members;
  const read = members && Object.hasOwn(members, key) ? members[key as string]!.read : undefined;
  return read !== undefined && read !== 'undefined';
}

/** Whether the declared type says that the member is data, or a method or an object. */
export function declaredRoleOf(member: Member): 'data' | 'member' | 'unknown' {
  if (typeOf(member)) return isTypedAsMock(member) ? 'member' : 'data';
  const declared = declaredMember(member);
  return declared?.read ? 'data' : declared?.call ? 'member' : 'unknown';
}
