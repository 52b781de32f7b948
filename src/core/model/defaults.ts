import { quietly } from '../base/mode.js';
import type { Key } from '../base/values.js';
import type { DeclaredMember, Default } from './declared-type.js';
import { rootOf, type Member } from './member.js';
import { valueOf } from './registry.js';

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

export function createDefault(wanted: Default, member: Member): unknown {
  switch (wanted) {
    case 'false':
      return false;
    case 'zero':
      return 0;
    case 'bigint':
      return 0n;
    case 'string':
      return '';
    case 'undefined':
      return undefined;
    case 'null':
      return null;
    case 'array':
      return [];
    case 'set':
      return new Set();
    case 'map':
      return new Map();
    case 'record':
      return {};
    case 'this':
      return valueOf(rootOf(member));
    default:
      return quietly(() => Promise.resolve(createDefault(wanted.promise, member)));
  }
}
