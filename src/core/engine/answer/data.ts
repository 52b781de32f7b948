import { quietly } from '../../base/mode.js';
import { findDescriptor, isPlainObject, withProperty } from '../../base/values.js';
import { NOTHING } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import { hasReadStub } from '../../model/member-states.js';
import { childOf, type Member } from '../../model/member.js';
import { memberOf, mockBehind, valueOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { currentScope, state } from '../../model/state.js';
import { shortName } from '../../report/names.js';
import type { Kind } from '../../values/kind.js';
import type { Parts } from '../../values/parts.js';
import { findAnswerer } from './answerer.js';
import { imaginedRead, peek } from './peek.js';
import { valuesFor } from './plain-values.js';
import { isConfigured } from './read.js';

// The data that a mock holds: its `values`, assignments, stubbed reads and deep defaults.

/** A type may lead on for ever, or to a whole framework. Past this many nested mocks, JSON has only their names. */
const MOCKS_IN_JSON = 100;

function holdsData(scope: Scope, member: Member): boolean {
  if (hasReadStub(scope, member) || backingOf(member).storedValue(scope, member) !== NOTHING) return true;
  return member.mock.typing.holdsData(member) ?? dataKeysOf(scope, member).length > 0;
}

function dataKeysOf(scope: Scope, member: Member): string[] {
  const keys = new Set([
    ...member.mock.typing.keysOf(member),
    ...backingOf(member).storedKeys(member),
    ...(member.canonical.children?.keys() ?? []),
  ]);
  return [...keys].filter(
    (key): key is string => typeof key === 'string' && holdsData(scope, childOf(member, key)),
  );
}

function showValue(scope: Scope, member: Member): unknown {
  if (hasReadStub(scope, member)) {
    const stub = findAnswerer(scope, imaginedRead(member));
    if (stub) stub.expectation.wasShown = true;
  }
  const value = peek(scope, member, true);
  return value === NOTHING ? valueOf(member) : value;
}

/**
 * The mock's data as a plain object, or nothing if it holds none. The properties are getters, so a stub counts as
 * used only if its value is looked at.
 */
export function dataOf(member: Member): object | undefined {
  const scope = currentScope();
  const collection = member.mock.typing.collectionOf(member);
  if (collection && !isPlainObject(collection)) return collection;
  const keys = quietly(dataKeysOf, scope, member);
  if (keys.length === 0 && !collection) return undefined;
  const data = {};
  for (const key of keys) {
    const get = (): unknown => quietly(showValue, scope, childOf(member, key));
    Object.defineProperty(data, key, { get, enumerable: true, configurable: true });
  }
  return data;
}

/** What `JSON.stringify` is given for a mock that holds data. */
export function jsonOf(root: Member): object | undefined {
  const data = dataOf(root);
  if (!data) return undefined;
  const json: Record<string, unknown> = { ...data };
  const pending = [{ copy: json, path: [root] }];
  for (const { copy, path } of pending) {
    for (const [key, value] of Object.entries(copy)) {
      const member = mockBehind(value);
      const nested = member && dataOf(member);
      if (!nested) continue;
      const isCut =
        pending.length > MOCKS_IN_JSON ||
        path.some((outer) => outer === member || repeatsType(outer, member));
      copy[key] = isCut ? shortName(member) : { ...nested };
      if (!isCut) pending.push({ copy: copy[key] as Record<string, unknown>, path: [...path, member] });
    }
  }
  return json;
}

/** Whether the member is only the default of a type that contains itself, as `next` in `{ next: Node }` is. */
function repeatsType(outer: Member, member: Member): boolean {
  return member.mock.typing.haveSameType(member, outer) && !isConfigured(member.parent ?? member, member.key);
}

/** The data that can change: what the test has stubbed, assigned or given in `values`, and the members that hold some. */
function givenData(scope: Scope, member: Member): Map<string, unknown> {
  const given = new Map<string, unknown>();
  for (const key of new Set([...backingOf(member).storedKeys(member), ...(member.children?.keys() ?? [])])) {
    const child = childOf(member, key);
    if (typeof key !== 'string' || findDescriptor(valuesFor(member, member.mock.options) ?? {}, key)?.get)
      continue;
    // Copying an argument is not a use of the stubs on it.
    const value = withProperty(state, 'audit', undefined, () => peek(scope, child, false));
    if (value !== NOTHING) given.set(key, value);
    else if (child.children && child.depth < DEEPEST_GIVEN && givenData(scope, child).size > 0)
      given.set(key, valueOf(child));
  }
  return given;
}

const DEEPEST_GIVEN = 10;

/** The copy of a mock whose data has changed since a call. It has the data of that time, and the mock's other members. */
const COPY_OF_MOCK: Kind = {
  keysOf: Object.keys,
  create(_, mock) {
    const [member, scope] = [memberOf(mock)!, currentScope()];
    const now = givenData(scope, member);
    const unchanged = Object.entries(Object.getOwnPropertyDescriptors(dataOf(member) ?? {})).filter(
      ([key]) => !now.has(key),
    );
    return new Proxy(Object.defineProperties({}, Object.fromEntries(unchanged)), {
      get(copy, key): unknown {
        if (typeof key !== 'string' || !now.has(key))
          return Reflect.get(Object.hasOwn(copy, key) ? copy : mock, key);
        // This counts as a use of a stub that gives the value.
        if (Object.hasOwn(copy, key)) return (showValue(scope, childOf(member, key)), Reflect.get(copy, key));
        const initial = backingOf(member).peek(scope, childOf(member, key), true);
        return initial === NOTHING ? undefined : initial;
      },
    });
  },
};

export function givenPartsOf(member: Member): Parts {
  const given = quietly(givenData, currentScope(), member);
  const [keys, values] = [[...given.keys()], [...given.values()]];
  const readAgain = (): Parts => givenPartsOf(member);
  return { container: valueOf(member), kind: COPY_OF_MOCK, keys, values, hidden: undefined, readAgain };
}
