import { quietly } from '../state.js';
import type { Key } from '../values.js';
import { rootOf, valueOf, type Member } from './member.js';

/** What a declared type answers with. Plain JSON, because it is cached on disk. */
export type Default =
  | 'false'
  | 'zero'
  | 'bigint'
  | 'string'
  | 'undefined'
  | 'null'
  | 'array'
  | 'set'
  | 'map'
  | 'record'
  | 'this'
  | { promise: Default };

export interface DeclaredMember {
  read?: Default;
  call?: Default;
}

/** The defaults of a mocked type. Members that have none are left out. */
export interface DeclaredType extends DeclaredMember {
  members: Record<string, DeclaredMember>;
}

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
