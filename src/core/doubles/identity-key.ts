import { IDENTITY_KEY, type Key } from '../base/values.js';

// Node's `assert`, chai and Jest's `whenCalledWith` take no equality tester, and compare objects by their own
// properties. So a mock lists one more, under a symbol, whose value no other mock has.
//
// `{ ...mock }` must not copy that property. A spread asks about a string key and then the symbol, from one list of
// keys. A comparison asks for a list of symbols alone. So the symbol is enumerable only if it is asked about first.

/** Listed, but not enumerable, so that a spread has a string key to ask about. */
const STRING_KEY = 'toString';

export class IdentityKey {
  readonly value = Symbol('mock');
  private isAskedFirst = false;

  /** Completes the list of a mock's own keys. */
  addTo(keys: Key[]): Key[] {
    this.isAskedFirst = true;
    return [...keys, ...(keys.some((key) => typeof key === 'string') ? [] : [STRING_KEY]), IDENTITY_KEY];
  }

  /** To be told of each key that is asked about. Gives the descriptor of the identity key. */
  describe(key: Key): PropertyDescriptor | undefined {
    if (typeof key === 'string') this.isAskedFirst = false;
    return key === IDENTITY_KEY
      ? { value: this.value, enumerable: this.isAskedFirst, configurable: true }
      : undefined;
  }
}
