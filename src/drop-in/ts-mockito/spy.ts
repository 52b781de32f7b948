import { isSpying, spyInPlace, stopSpying, watchAsProperty, watchMember } from '../shared/index.js';
import { type AnyFunction, misuse } from '../../core/api/helpers.js';
import { DIALECT, type Double, isMisleading } from './double.js';
import type { Kind } from './kinds.js';

const ENDED =
  'This spy ended with the test that made it, so nothing is watching.\nMake it in beforeEach, or outside any test.';

export function createSpyDouble(entry: AnyFunction, target: object): Double {
  const root = spyInPlace(entry, target, DIALECT);
  let wasReset = false;
  return {
    root,
    kindOf(key): Kind | undefined {
      if (!root.children?.get(key)?.original) {
        if (key in Object.prototype || (isMisleading(key) && !(key in target))) return undefined;
        watchMember(root, key);
      }
      return typeof root.children?.get(key)?.original?.value === 'function' ? 'method' : 'property';
    },
    makeProperty: (key) => watchAsProperty(root, key),
    reset(): void {
      wasReset = true;
      stopSpying(root);
    },
    checkAlive(): void {
      if (!isSpying(root) && !wasReset) throw misuse(ENDED);
    },
  };
}
