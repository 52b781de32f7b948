// Jest keeps its module mocks in three private Maps, whose holders differ from version to version. Mocking a made-up
// module while `Map.prototype.set` is watched reveals them. Jest itself refuses a path that leads nowhere.

import { intercept, observe } from '../../core/base/intercept.js';
import type { AnyFunction } from '../../core/base/values.js';
import { nodeModule } from '../../node/node.js';
import type { ModuleMock, ModuleMocks } from './module-mocks.js';

export interface JestObject {
  doMock(path: string, factory: () => unknown, options: { virtual: boolean }): unknown;
}

type Registry = Map<unknown, unknown>;

/** Gives the Maps of virtual paths, of the ids that are to be mocked, and of their factories. */
function findRegistries(jest: JestObject): Registry[] {
  const OuterMap = nodeModule('vm').runInThisContext('Map') as MapConstructor;
  const factory = (): object => ({});
  const entries: [Registry, unknown][] = [];
  const stop = observe(OuterMap.prototype, 'set', ([key, value], map) => {
    if ((value === true || value === factory) && String(key).includes('mockwright-probe'))
      entries.push([map as Registry, key]);
  });
  try {
    jest.doMock('mockwright-probe', factory, { virtual: true });
  } finally {
    stop();
  }
  for (const [map, key] of entries) map.delete(key);
  return entries.map(([map]) => map);
}

/** An id is `user:path:options`, with the platform's delimiter between the parts. A path may be `node:fs`. */
function fileOf(id: string): string | undefined {
  return id.replace(':node:', ':').split(nodeModule('path').delimiter)[1];
}

export function watchJestModules(jest: JestObject, modules: ModuleMocks): void {
  const [virtual, mocked, factories, ...others] = findRegistries(jest);
  if (!virtual || !mocked || !factories || others.length > 0) return;
  modules.fileOf = fileOf;
  let isVirtual = false;
  let latest: ModuleMock | undefined;

  // One call of `jest.mock` sets the three in this order.
  observe(virtual, 'set', () => (isVirtual = true));
  observe(mocked, 'set', ([id, isMocked]) => {
    latest = isMocked && !isVirtual ? modules.declare() : undefined;
    isVirtual = false;
    const file = fileOf(String(id));
    if (latest) Object.assign(latest, { id, resolution: file ? { type: 'found', file } : undefined });
  });
  intercept(factories, 'set', (set, [id, factory]) =>
    set(
      id,
      latest && typeof factory === 'function'
        ? modules.watchFactory(latest, factory as AnyFunction, true)
        : factory,
    ),
  );
  // Each `require` asks whether its module is mocked, and `requireMock` asks for the factory.
  for (const registry of [mocked, factories])
    for (const method of ['get', 'has']) observe(registry, method, ([id]) => modules.noteLoad(String(id)));
}
