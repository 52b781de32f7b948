import { lineageOf } from '../base/classes.js';
import { shared } from '../base/shared.js';
import { originalOf } from './snapshot.js';
import { platform } from './state.js';

/** By name, `#` included. */
export type PrivateFields = ReadonlyMap<string, unknown>;

const NONE: PrivateFields = new Map();

/** A copy cannot have the private fields of its original, so their values are kept here. */
export const privateFieldsOfCopies = shared(
  'private fields of copies',
  () => new WeakMap<object, PrivateFields>(),
);

/** Those that can be seen. */
export function privateFieldsOf(value: object): PrivateFields {
  if (!lineageOf(value).mayHavePrivateFields) return NONE;
  return privateFieldsOfCopies.get(value) ?? platform().privateFields(originalOf(value) as object) ?? NONE;
}
