import { shared } from '../base/shared.js';
import type { Invocation } from './invocation.js';
import type { Member } from './member.js';

/** The construction that gave each real instance of a spied class. */
export const constructions = shared('constructions', () => new WeakMap<object, Invocation>());

/**
 * An instance of a subclass of a mocked class is no mock, nor is the `this` of a `thenCall`. This is the mock from which
 * it gets the members that it lacks.
 */
export const instanceMocks = shared('mocks of instances', () => new WeakMap<object, Member>());
