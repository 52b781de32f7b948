// `import { rmSync } from 'node:fs'` holds a copy of the function, which has to be told when the module's object changes.

import type { SyntheticModule } from 'node:vm';
import { builtin, nodeModule } from './node.js';

const known = { seen: 0, modules: new WeakSet<object>() };

/** Whether the object is one of Node's modules. Only those that are loaded are looked at, since loading some has effects. */
export function isNodeModule(target: object): boolean {
  const loaded = (builtin('process') as { moduleLoadList?: string[] } | undefined)?.moduleLoadList ?? [];
  for (; known.seen < loaded.length; known.seen++) {
    const name = /^NativeModule (?!internal)(.*)/.exec(loaded[known.seen]!)?.[1];
    const module = name && builtin(name as 'os');
    if (module) known.modules.add(module);
  }
  return known.modules.has(target);
}

const NOTED = Symbol.for('mockwright.synthetic modules');

type Synthetic = SyntheticModule & { [NOTED]?: Set<WeakRef<Synthetic>> };

const syntheticPrototype = (): Synthetic | undefined => builtin('vm')?.SyntheticModule?.prototype;

/**
 * A runner that loads ES modules in a sandbox, as Jest does, makes a synthetic module for each of Node's. Nothing lists
 * those, but each import asks for the module's status. So from now on, that notes the module.
 */
export function noteSyntheticModules(): void {
  const prototype = syntheticPrototype();
  if (!prototype || prototype[NOTED]) return;
  // This outlives the test file, so it is compiled outside the sandbox, which it would otherwise keep alive.
  const install = nodeModule('vm').runInThisContext(`(prototype, key) => {
    const [noted, seen] = [(prototype[key] = new Set()), new WeakSet()];
    Object.defineProperty(prototype, 'status', {
      configurable: true,
      get() {
        if (!seen.has(this) && seen.add(this)) noted.add(new WeakRef(this));
        return Reflect.get(Object.getPrototypeOf(prototype), 'status', this);
      },
    });
  }`) as (prototype: object, key: symbol) => void;
  install(prototype, NOTED);
}

/** To be called when properties of the object have been changed or put back. */
export function syncNamedImports(target: object): void {
  if (!isNodeModule(target)) return;
  nodeModule('module').syncBuiltinESMExports();
  const noted = syntheticPrototype()?.[NOTED];
  for (const reference of noted ?? []) {
    const module = reference.deref();
    if (!module) noted?.delete(reference);
    if (module?.status !== 'evaluated' || Reflect.get(module.namespace, 'default') !== target) continue;
    for (const [name, value] of Object.entries(module.namespace))
      if (typeof value === 'function' && name !== 'default')
        module.setExport(name, Reflect.get(target, name));
  }
}
