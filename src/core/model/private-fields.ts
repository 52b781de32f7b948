import { classInfoOf } from '../base/classes.js';
import { shared } from '../base/shared.js';
import { originalOf } from './snapshot.js';
import { platform } from './state.js';

/** By name, `#` included. */
export type PrivateFields = ReadonlyMap<string, unknown>;

const NONE: PrivateFields = new Map();

/** A copy of an argument cannot have the private fields of its original, so their values are kept here. */
export const privateFieldsOfCopies = shared(
  'private fields of copies',
  () => new WeakMap<object, PrivateFields>(),
);

/** The value's private fields. It seems to have none where they cannot be read. */
export function privateFieldsOf(value: object): PrivateFields {
  if (!classInfoOf(value).mayHavePrivateFields) return NONE;
  return privateFieldsOfCopies.get(value) ?? platform().privateFields(originalOf(value) as object) ?? NONE;
}
