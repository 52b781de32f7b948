import type { AnyFunction } from '../core/base/values.js';
import { distFolder, pristine } from './files.js';
import { findBundle } from './loader.js';
import { builtin } from './node.js';

/** Runs a CommonJS file that requires nothing, at once and past the runner's module system. */
export function runFile(filename: string): unknown {
  const module = { exports: {} };
  const bundle = findBundle(filename, String(pristine['node:fs'].statSync(filename).mtimeMs));
  bundle?.(module, undefined, filename, module.exports);
  return bundle && module.exports;
}

/** Runs one of our bundles. It gives nothing in a browser. */
function runHere(folder: string, name: string): unknown {
  return builtin('vm') && runFile(pristine['node:path'].join(distFolder(folder), name));
}

export function runEngineHere(): void {
  runHere('cjs', 'engine.bundle.js');
}

/** Where `mockwright audit` collects its events, if that has started this run. */
export function auditFolder(): string | undefined {
  return builtin('process')?.env.MOCKWRIGHT_AUDIT;
}

/** Loads the hooks of `mockwright audit`, if that has started this run. `tools` is the object `jest` or `vi`. */
export function startAudit(runner: 'Jest' | 'Vitest' | 'Mocha', tools?: object): void {
  const folder = auditFolder();
  if (folder)
    (runHere('audit', 'hooks.cjs') as { start: AnyFunction } | undefined)?.start(folder, runner, tools);
}
