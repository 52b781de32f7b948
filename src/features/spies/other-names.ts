// Code may reach a real function by another name than the property that a spy or `replace` has changed.

import { misuse } from '../../core/base/errors.js';
import { inheritsFrom, isObject, type Key, tagOf } from '../../core/base/values.js';
import { memberOf } from '../../core/model/registry.js';
import { isRunnerMock } from '../../core/model/runner-mock.js';
import { isNodeModule } from '../../node/named-imports.js';

/** An import of a CommonJS module repeats the members of its default export as named exports. */
export function defaultWithSameExports(namespace: object): object | undefined {
  const holder: unknown = Reflect.get(namespace, 'default');
  if (!isObject(holder)) return undefined;
  const namesIn = (object: object): string[] =>
    Object.keys(object).filter((name) => !['default', '__esModule', 'module.exports'].includes(name));
  const listed = namesIn(namespace);
  // Node lists no export that a module computes, as lodash does. Vitest serves those by name all the same.
  const names = listed.length > 0 ? listed : namesIn(holder);
  const isRepeated = (name: string): boolean =>
    name in namespace && Object.is(Reflect.get(namespace, name), Reflect.get(holder, name));
  return names.length > 0 && names.every(isRepeated) ? holder : undefined;
}

/**
 * The object to patch for `import * as fs`, which is the CommonJS module behind it. Babel and swc give each file a copy of
 * its own, which nothing else reaches.
 */
export function moduleToPatch(caller: string, target: object): object {
  const isNamespace = tagOf(target) === 'Module';
  const mayBeOne =
    Object.hasOwn(target, 'default') && (isNamespace || !('__esModule' in target)) && !memberOf(target);
  const real = mayBeOne ? defaultWithSameExports(target) : undefined;
  if (!real || (isNamespace && !isNodeModule(real))) return target;
  const descriptors = Object.entries(Object.getOwnPropertyDescriptors(target));
  if (isNamespace || descriptors.every(([key, each]) => key === 'default' || !('value' in each))) return real;
  if (Object.getPrototypeOf(target) && !isNodeModule(real)) return target;
  throw misuse(
    `${caller} got the compiler's copy of a module, as import * gives under Babel and swc. Each file has its own, so the code would run the real function.\nMock the module: mockModule({ original, only: ['name'] }).`,
  );
}

/**
 * happy-dom gives each Storage its own bound copy of a method at its first use. This makes them ask their prototype, as
 * in a browser, and gives the function that binds them again.
 */
export function unbindStorages(prototype: object): () => void {
  const isOfStorage = Object.hasOwn(prototype, 'getItem') && Object.hasOwn(prototype, 'constructor');
  const storages = (isOfStorage ? ['localStorage', 'sessionStorage'] : []).map((name): unknown =>
    Reflect.get(globalThis, name),
  );
  const bound: [storage: object, key: Key, method: unknown][] = [];
  for (const storage of storages.filter((each) => inheritsFrom(each, prototype)))
    for (const key of Object.getOwnPropertyNames(prototype)) {
      const own: unknown = Reflect.get(storage, key);
      const isCopy =
        typeof own === 'function' && key !== 'constructor' && own !== Reflect.get(prototype, key);
      if (isCopy && !isRunnerMock(own)) bound.push([storage, key, own]);
    }
  for (const [storage, key] of bound)
    Object.defineProperty(storage, key, {
      configurable: true,
      get: (): unknown => Reflect.get(prototype, key, storage),
    });
  return (): void => {
    for (const [storage, key, value] of bound) Object.defineProperty(storage, key, { value, writable: true });
  };
}
