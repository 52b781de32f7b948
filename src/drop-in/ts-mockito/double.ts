import { NOTHING, shared, type Habits, type Key, type Member, type Mock } from '../../surfaces/drop-in.js';
import { assign, storedValue } from '../common/store.js';
import type { Kind } from './kinds.js';

/** A mock or a spy, as the object that describes calls knows it. */
export interface Double {
  readonly root: Member;
  /** Nothing for a name that is no member, such as `toString`. */
  kindOf(key: Key): Kind | undefined;
  /** From now on, the member is a property. */
  makeProperty(key: Key): void;
  /** What `reset` does besides dropping stubs and calls. */
  reset(): void;
  /** Throws if it has ended with an earlier test. */
  checkAlive(): void;
}

export const doubles = shared('ts-mockito doubles', () => new WeakMap<Mock, Double>());

export const MOCKITO_HABITS: Habits = {
  plainValue: storedValue,
  answer: (interaction) => (interaction.kind === 'assignment' ? assign(interaction) : NOTHING),
  emptyAnswer: null,
  stubLine: (name, args) => `when(${name}(${args})).thenReturn(value)`,
  followsRunner: false,
};

/** Names by which `await`, equality and formatters would take a mock for something else, were they functions. */
export function isMisleading(key: Key): boolean {
  return typeof key === 'symbol' || /^(?:then|asymmetricMatch|\$\$typeof|_isMockFunction|@@.*)$/.test(key);
}
