import { dropInDialect, type Member, type Mock } from '../shared/index.js';
import { type Key, shared } from '../../core/api/helpers.js';
import type { Kind } from './kinds.js';

/** A mock or a spy, as the object that describes calls knows it. */
export interface Double {
  readonly root: Member;
  /** Nothing for a name that is not a member, such as `toString`. */
  kindOf(key: Key): Kind | undefined;
  /** From now on, the member is a property. */
  makeProperty(key: Key): void;
  /** What `reset` does besides dropping stubs and calls. */
  reset(): void;
  /** Throws if it has ended with an earlier test. */
  checkAlive(): void;
}

export const doubles = shared('ts-mockito doubles', () => new WeakMap<Mock, Double>());

export const DIALECT = dropInDialect({
  emptyAnswer: () => null,
  stubLine: ({ callee, args }) => `when(${callee}(${args})).thenReturn(value)`,
  anyArgument: 'anything()',
  isClearedByRunner: false,
  isResetByRunner: false,
});

/**
 * Names such as `then`. If they were functions, `await`, equality or a formatter would take the mock for something
 * else.
 */
export function isMisleading(key: Key): boolean {
  return typeof key === 'symbol' || /^(?:then|asymmetricMatch|\$\$typeof|_isMockFunction|@@.*)$/.test(key);
}
