import type { AnyFunction } from '../core/base/values.js';
import { runOwnBundle } from './loader.js';
import { builtin } from './node.js';

export function runEngineHere(): void {
  runOwnBundle('cjs/engine.bundle.js');
}

/** Where `mockwright audit` collects its events, if that has started this run. */
export function auditFolder(): string | undefined {
  return builtin('process')?.env.MOCKWRIGHT_AUDIT;
}

/** Loads the hooks of `mockwright audit`, if that has started this run. `tools` is the object `jest` or `vi`. */
export function startAudit(runner: 'Jest' | 'Vitest' | 'Mocha', tools?: object): void {
  const folder = auditFolder();
  if (folder)
    (runOwnBundle('audit/hooks.cjs') as { start: AnyFunction } | undefined)?.start(folder, runner, tools);
}
