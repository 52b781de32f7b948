// The private hooks by which the audit sees Vitest's module mocks. They are on its `VitestMocker`.

import { intercept, observe } from '../../core/base/intercept.js';
import { shared } from '../../core/base/shared.js';
import { despiteSpies } from '../../core/base/unspied.js';
import { type AnyFunction, getOrCreate } from '../../core/base/values.js';
import { pristine } from '../../node/files.js';
import { nodeModule } from '../../node/node.js';
import { PACKAGE, type Resolution } from '../events.js';
import type { ModuleMock, ModuleMocks } from './module-mocks.js';

/** Vitest 3 gives `fsPath`. Later versions give `file`, but only where they could resolve the path. */
interface Resolved {
  id: string;
  file?: string;
  fsPath?: string;
}

interface Mocker {
  normalizePath?(path: string): string;
}

interface Watched {
  modules: ModuleMocks;
  /** By the path as written and the file that it is written in. */
  declared: Map<string, ModuleMock[]>;
}

/** Without isolation, one mocker serves several files. */
const watched = shared('hooks on the mocker', () => new WeakMap<Mocker, Watched>());

function resolutionOf(written: string, found: string): Resolution {
  // An alias may have the name of one of Node's modules.
  if (pristine['node:path'].isAbsolute(found) && despiteSpies(() => pristine['node:fs'].existsSync(found)))
    return { type: 'found', file: found };
  if (nodeModule('module').isBuiltin(written)) return { type: 'found', file: written };
  // A plugin may supply a module that is not a file, and a host such as VS Code a package that is not installed.
  const mayBeVirtual =
    /[:?]|^\/@/.test(written) || /\0|^\/@/.test(found) || (found === written && PACKAGE.test(written));
  return { type: mayBeVirtual ? 'virtual' : 'missing' };
}

function hook(mocker: Mocker, current: () => Watched): void {
  const declaredAs = ([path, importer]: unknown[]): ModuleMock[] =>
    getOrCreate(current().declared, `${String(path)}\0${String(importer)}`, () => []);
  intercept(mocker, 'queueMock', (queue, args) => {
    const { modules } = current();
    const [mock, factory] = [modules.declare(), args[2]];
    if (mock) declaredAs(args).push(mock);
    const isWatched = mock && typeof factory === 'function';
    return queue(
      ...(isWatched ? args.with(2, modules.watchFactory(mock, factory as AnyFunction, false)) : args),
    );
  });
  intercept(mocker, 'resolveId' in mocker ? 'resolveId' : 'resolvePath', async (resolve, args) => {
    const resolved = (await resolve(...args)) as Resolved;
    const { fsPath, file, id } = resolved;
    for (const mock of declaredAs(args)) {
      mock.id = fsPath === undefined ? id : mocker.normalizePath?.(fsPath);
      const found = id.includes('?') ? id : (fsPath ?? file ?? id);
      mock.written = String(args[0]);
      mock.resolution = resolutionOf(mock.written, found);
    }
    return resolved;
  });
  // Each import asks whether its module is mocked.
  observe(mocker, 'getDependencyMock', ([id]) => current().modules.noteLoad(String(id)));
}

export function watchVitestModules(modules: ModuleMocks): void {
  const mocker = (globalThis as { __vitest_mocker__?: Mocker }).__vitest_mocker__;
  if (!mocker || !('getDependencyMock' in mocker)) return;
  const isReused = watched.has(mocker);
  // What an earlier file has loaded is not asked for again. And only modules that Vite runs ask at all.
  modules.mayMissLoads = isReused || !('requestWithMock' in mocker || 'requestWithMockedModule' in mocker);
  const own = { modules, declared: new Map<string, ModuleMock[]>() };
  watched.set(mocker, own);
  if (!isReused) hook(mocker, () => watched.get(mocker) ?? own);
}
