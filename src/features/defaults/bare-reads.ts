// `if (user.isAdmin)` is true on a plain mock, since a member that nobody gave is a mock too. Only the declared type
// tells that from a method that was handed on, so the compiler is asked at the end of a test that had such a read.

import type { Site } from '../../core/base/location.js';
import { shared } from '../../core/base/shared.js';
import { getOrCreate } from '../../core/base/values.js';
import { childOf, Member, RESULT, resultOf } from '../../core/model/member.js';
import type { BareRead, Problem } from '../../core/model/scope-data.js';
import { readTypes } from './ask-compiler.js';
import { coreOf } from '../../type-reader/store/graph.js';
import { baseOf, objectTypeOf, typeOf } from './member-types.js';
import { bareReadMessage } from './messages.js';
import { typingOf } from './typing.js';

/** The members of the mock as they would be if it were a deep one. */
const twins = shared('typed twins', () => new WeakMap<Member, Member | null>());

function createTwin(member: Member): Member | undefined {
  const { mock, parent, key, origin } = member;
  if (parent) {
    const holder = twinOf(parent);
    return (
      holder && (key === RESULT && origin ? resultOf({ ...origin, member: holder }) : childOf(holder, key))
    );
  }
  const types = readTypes(mock.declaration.site, { isDeep: true, isForAll: true });
  const type = typeof types === 'string' ? undefined : types[mock.declaration.index];
  return typeof type === 'object'
    ? new Member({ ...mock, findOriginal: undefined, typing: typingOf(type) }, undefined, '')
    : undefined;
}

function twinOf(member: Member): Member | undefined {
  return getOrCreate(twins, member, () => createTwin(member) ?? null) ?? undefined;
}

/** The member that the test has to give. For `items.length` that is `items`, and for `user.email.length` it is `user.email`. */
function missingData(member: Member): Member | undefined {
  const { parent, key } = member;
  const holder = parent && twinOf(parent);
  if (!holder || typeof key !== 'string') return undefined;
  if (objectTypeOf(holder)?.data?.includes(key)) return member;
  const type = typeOf(holder)?.type;
  const core = baseOf(holder) ?? (type && coreOf(type));
  const isSize =
    core === 'array' || (typeof core === 'object' && 'tuple' in core)
      ? key === 'length'
      : (core === 'set' || core === 'map') && key === 'size';
  if (isSize) return objectTypeOf(holder) || !parent.parent ? member : parent;
  return objectTypeOf(holder) ? undefined : missingData(parent);
}

const EXAMPLES: Record<string, string> = {
  false: 'false',
  zero: '0',
  bigint: '0n',
  string: "''",
  undefined: 'undefined',
  null: 'null',
  array: '[]',
  set: 'new Set()',
  map: 'new Map()',
};

function exampleFor(member: Member): string {
  const twin = twinOf(member);
  const type = twin && typeOf(twin)?.type;
  const kind = typeof type === 'object' && 'nullish' in type ? type.nullish : type;
  return (typeof kind === 'string' && EXAMPLES[kind]) || 'value';
}

export function judgeBareReads(reads: [Member, BareRead][], isInSetUp: boolean): Problem[] {
  const sites = new Map<Member, Site | undefined>();
  for (const [read, { site }] of reads) {
    const member = missingData(read);
    if (member && !sites.has(member)) sites.set(member, site);
  }
  return [...sites].map(([member, site]) => ({
    member,
    site,
    text: () => bareReadMessage(member, site, exampleFor(member), isInSetUp),
  }));
}
