import { shared } from '../base/shared.js';
import { isObject } from '../base/values.js';
import { isPatchedObject, type Member } from './member.js';

/**
 * A class whose constructor returns the object that it is given. A subclass therefore adds its private fields to
 * that object.
 */
class Given {
  constructor(value: object) {
    return value;
  }
}

/**
 * Marks a proxy with its member. Like an entry in a WeakMap, a private field is invisible and runs no trap, but it
 * costs far less to add and to collect.
 */
class Marked extends Given {
  static next: Member | undefined;
  // Declaring the field and assigning it would each be a slow step on a proxy.
  readonly #member = Marked.next;

  static memberOf(value: object): Member | undefined {
    return #member in value ? value.#member : undefined;
  }
}

/** Finds the member behind a value that users hold. */
class Registry {
  /**
   * The real objects that spies have patched. They get no private field, since they must be left as they were
   * found.
   */
  readonly patched = new WeakMap<object, Member>();

  addMockValue<T extends object>(value: T, member: Member): T {
    Marked.next = member;
    new Marked(value);
    Marked.next = undefined;
    return value;
  }

  get(value: object): Member | undefined {
    return Marked.memberOf(value) ?? this.patched.get(value);
  }
}

export const registry = shared('registry', () => new Registry());

export function bind<T extends object>(member: Member, value: T): T {
  return (member.value = registry.addMockValue(value, member));
}

export function valueOf(member: Member): object {
  return member.value ?? bind(member, member.mock.present(member));
}

export function memberOf(value: unknown): Member | undefined {
  return isObject(value) ? registry.get(value) : undefined;
}

/** The member behind a mock or a spy's function. A real object that a spy has patched has none. */
export function mockBehind(value: unknown): Member | undefined {
  const member = memberOf(value);
  return member && !isPatchedObject(member) ? member : undefined;
}
