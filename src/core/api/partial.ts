import type { DeepPartial } from '../base/partial-type.js';
import type { Uninferred } from '../base/values.js';
import { checkArgument, OBJECT } from './validation.js';

/**
 * Gives the data as it is, typed as a whole `T`. Anything may be left out, at any depth. `T` is taken from where the
 * call stands.
 * @example when(repo.get).thenReturn(partial({ id: 1 }));
 */
export function partial<T>(data: Uninferred<DeepPartial<T>>): T {
  checkArgument('partial()', data, OBJECT);
  return data as T;
}
