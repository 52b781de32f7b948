import { misuse } from '../../core/base/errors.js';
import type { Site } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { createProxy } from '../../core/doubles/proxy.js';
import { isConfigured } from '../../core/engine/answer/read.js';
import { type Member, type Typing, UNTYPED } from '../../core/model/member.js';
import type { Options } from '../../core/model/options.js';
import { isFrameworkMark } from '../../core/model/reserved-names.js';
import { aliasesOf } from './aliases.js';
import { baseValueOf, promiseMethodOf, tupleFor } from './answers.js';
import { readTypes } from './ask-compiler.js';
import { BaseTraps } from './base-traps.js';
import { objectIdOf, referenceOf, type ReadType } from '../../type-reader/store/graph.js';
import {
  baseOf,
  classesByType,
  classOfResult,
  declares,
  graphs,
  isKeyOfType,
  isOptionalMember,
  isPartial,
  isPromiseMethod,
  isTypedAsMock,
  isTypedAsObject,
  isTypedAsRecord,
  keysOfType,
  objectTypeOf,
  returnsReceiver,
  typeOf,
  typeOfChild,
  typeOfResult,
} from './member-types.js';
import { unknownTypeMessage } from './messages.js';

/**
 * The types of the mocks that are made at a site. An unknown type is an error if the mock's own options ask for
 * `defaults`, but not if `configure` does.
 */
export function readTypesAt(
  site: Site,
  { defaults, given }: Options,
  /** What to call the mock at an index. Nothing if its type is not needed. */
  subjectAt: (index: number) => string | undefined,
): (ReadType | string)[] | string {
  const isAsked = given?.defaults !== undefined;
  const types = quietly(() => readTypes(site, { isDeep: defaults === 'deep', isForAll: !isAsked }));
  const refusal = (subject: string, cause: string): Error =>
    misuse(unknownTypeMessage(defaults as true | 'deep', subject, cause));
  if (!isAsked) return types;
  if (typeof types === 'string') throw refusal('the mock', types);
  for (const [index, type] of types.entries()) {
    const subject = subjectAt(index);
    if (typeof type === 'string' && subject) throw refusal(subject, type);
  }
  return types;
}

export function typingAt(site: Site, options: Options): Typing {
  const types = readTypesAt(site, options, () => 'the mock');
  return typingOf(typeof types === 'string' ? types : types[0]);
}

/** A string says why the type cannot be known. */
export function typingOf(type: ReadType | string | undefined): Typing {
  if (typeof type !== 'object')
    return type
      ? { ...UNTYPED, whyUnknown: `is a plain mock, since defaults cannot know its type: ${type}.` }
      : UNTYPED;
  const typing = { ...(type.graph.isDeep ? DEEP : SHALLOW) };
  graphs.set(typing, type.graph);
  return typing;
}

function holdsData(member: Member): boolean | undefined {
  const type = typeOf(member)?.type;
  if (typeof type !== 'object') return type && type !== 'undefined' && type !== 'generic';
  if ('nullish' in type) return type.nullish === 'null' || isConfigured(member.parent!, member.key);
  return 'object' in type ? !type.isFunction : !('unresolved' in type);
}

/** With `defaults: true`, a mock is a plain one whose own members have defaults. */
const SHALLOW: Typing = {
  ...UNTYPED,
  // Data under a name that would otherwise look absent, such as `calls`.
  hasMember(member, key) {
    const type =
      member.parent || typeof key === 'symbol' || isFrameworkMark(key) ? undefined : typeOfChild(member, key);
    const own = typeof type === 'object' && 'nullish' in type ? type.nullish : type;
    return (own !== undefined && own !== 'undefined' && objectIdOf(own) === undefined) || undefined;
  },
  isOptional: isOptionalMember,
  roleOf: (member) => (typeOf(member) ? (isTypedAsMock(member) ? 'member' : 'data') : 'unknown'),
  isObject: (member) => (member.parent ? undefined : isTypedAsObject(member)),
};

const DEEP: Typing = {
  ...SHALLOW,
  isDeep: true,
  hasMember(member, key) {
    const object = objectTypeOf(member);
    return object && declares(object, key);
  },
  isListed: isKeyOfType,
  keysOf: keysOfType,
  isObject: isTypedAsObject,
  holdsData,
  collectionOf(member) {
    const base = baseOf(member);
    if (base === 'array' || base === 'set' || base === 'map') return baseValueOf(member, base);
    return isTypedAsRecord(member) ? {} : undefined;
  },
  isPartial,
  returnsReceiver,
  classOfResult,
  valueOfResult: tupleFor,
  isError: (member) => referenceOf(typeOf(member)?.type)?.isError === true,
  haveSameType: (a, b) => objectTypeOf(a) !== undefined && objectTypeOf(a) === objectTypeOf(b),
  classesOf: classesByType,
  isClass: (member) => referenceOf(typeOf(member)?.type)?.classOf !== undefined,
  aliasesOf,
  proxyFor(member, target) {
    const base = baseOf(member);
    return base && createProxy(member, base === 'array' ? [] : target, new BaseTraps(member, base));
  },
  builtInOf: (member, key) => (isPromiseMethod(key) ? promiseMethodOf(member, key) : undefined),
  whyUndefined(call) {
    const typed = typeOfResult(call);
    const isGeneric = typeof typed === 'object' && typed.type === 'generic';
    return isGeneric ? 'Its type comes from a type argument, which is gone at run time.' : undefined;
  },
};
