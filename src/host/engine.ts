import type { AnyFunction } from '../core/base/values.js';
import { distFolder, pristine } from './files.js';
import { findBundle } from './loader.js';
import { builtin } from './node.js';

/** Runs one of our CommonJS bundles at once, which no `import` can. It gives nothing in a browser. */
function runHere(folder: string, name: string): unknown {
  if (!builtin('vm')) return undefined;
  const filename = pristine['node:path'].join(distFolder(folder), name);
  const module = { exports: undefined };
  findBundle(filename, String(pristine['node:fs'].statSync(filename).mtimeMs))?.(module, undefined, filename);
  return module.exports;
}

export function runEngineHere(): void {
  runHere('cjs', 'engine.bundle.js');
}

/** Where `mockwright audit` collects its events, if that has started this run. */
export function auditFolder(): string | undefined {
  return builtin('process')?.env.MOCKWRIGHT_AUDIT;
}

/** Loads the hooks of `mockwright audit`, if that has started this run. `createMock` is `jest.fn` or `vi.fn`. */
export function startAudit(runner: 'Jest' | 'Vitest' | 'Mocha', createMock?: () => unknown): void {
  const folder = auditFolder();
  if (folder)
    (runHere('audit', 'hooks.cjs') as { start: AnyFunction } | undefined)?.start(folder, runner, createMock);
}
