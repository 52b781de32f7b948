import { type Class, isObject } from '../core/base/values.js';
import { isMockValue } from '../core/matching/identity.js';
import { isNativeCode, ownClassOf, prototypesOf } from '../core/values/classes.js';

const PRIMITIVES = new Map([
  ['String', 'string'],
  ['Number', 'number'],
  ['Boolean', 'boolean'],
  ['BigInt', 'bigint'],
  ['Symbol', 'symbol'],
  ['Function', 'function'],
]);

/** Whether the class belongs to the language or the platform, or is the `Date` of fake timers. */
function isGlobal(type: object): boolean {
  if (isMockValue(type)) return false;
  return isNativeCode(type) || Object.is(type, Date);
}

function inheritsFromGlobal(value: object, name: string): boolean {
  return prototypesOf(value)
    .map(ownClassOf)
    .some((type) => type?.name === name && isGlobal(type));
}

/** `instanceof` that knows primitives, and the built-in classes of other realms, such as Node's own under Jest. */
export function isOfType(value: unknown, type: Class<unknown>): boolean {
  if (!isGlobal(type)) return value instanceof type;
  const name = Object.is(type, Date) ? 'Date' : type.name;
  if (typeof value === PRIMITIVES.get(name)) return true;
  if (name === 'Object') return typeof value === 'object' && value !== null;
  return isObject(value) && (value instanceof type || inheritsFromGlobal(value, name));
}
