import * as vitest from 'vitest';
import { urlOf } from '../common/entry.js';
import type { Internals } from './internals.js';

interface TestRunner {
  getCurrentSuite: Internals['getCurrentSuite'];
  getSuiteHooks?: Internals['getHooks'];
}

/** The entry that versions before 4.1 have. Its name is in a variable, or bundlers would refuse the import where it is gone. */
async function importSuiteEntry(): Promise<Partial<Internals>> {
  const name = 'vitest/suite';
  try {
    return (await import(/* @vite-ignore */ name)) as Partial<Internals>;
  } catch {
    // Neither a browser nor the vm pools of Vitest 4.0 resolve a name that is in a variable.
    const url = urlOf(name) ?? `/@id/${name}`;
    return (await import(/* @vite-ignore */ url)) as Partial<Internals>;
  }
}

export async function findInternals(): Promise<Internals | undefined> {
  const runner = Reflect.get(vitest, 'TestRunner') as TestRunner | undefined;
  if (runner?.getSuiteHooks)
    return { getCurrentSuite: runner.getCurrentSuite, getHooks: runner.getSuiteHooks };
  const found = await importSuiteEntry().catch(() => undefined);
  return found?.getHooks && found.getCurrentSuite && found.setFn ? (found as Internals) : undefined;
}
