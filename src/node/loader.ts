import type { Context, Script } from 'node:vm';
import { builtin } from './node.js';

// Jest gives each test file a new sandbox and compiles all its modules again, which costs more than running
// them. So the file that `require` gets is this loader, which compiles a bundle once and runs it in each sandbox.

/** A bundle as the function that CommonJS makes of a file. */
type Bundle = (module: { exports: unknown }, require: unknown, filename: string, exports?: unknown) => void;

const vm = builtin('vm');

/** The object behind a sandbox's global one. Only a getter gets to see it, as its `this`. */
function objectBehindGlobal(): Context {
  const key = 'mockwright probe';
  const seen: Context[] = [globalThis];
  Reflect.defineProperty(globalThis, key, {
    configurable: true,
    get(this: Context): void {
      seen.push(this);
    },
  });
  Reflect.get(globalThis, key);
  Reflect.deleteProperty(globalThis, key);
  return seen.at(-1)!;
}

/** Runs a script among the globals that this code has, if `vm` can reach them. Its arrays and errors must be the test's own. */
function runHere(script: Script): Bundle | undefined {
  const ask = new vm!.Script('globalThis');
  if (ask.runInThisContext() === globalThis) return script.runInThisContext() as Bundle;
  const context = objectBehindGlobal();
  const isOurs = vm!.isContext(context) && ask.runInContext(context) === globalThis;
  return isOurs ? (script.runInContext(context) as Bundle) : undefined;
}

const SCRIPTS = Symbol.for('mockwright.scripts');

/** Node's own modules outlive the sandboxes, so a worker keeps our compiled scripts on one of them. */
function scriptsOfProcess(): Map<string, Script> {
  if (!(SCRIPTS in vm!)) Object.defineProperty(vm, SCRIPTS, { value: vm!.runInThisContext('new Map()') });
  return Reflect.get(vm!, SCRIPTS) as Map<string, Script>;
}

/**
 * `version` changes with the file's text. Gives nothing if the bundle is not to be had from the disk,
 * as after a bundler has moved this code. A plain `require` has to serve then.
 */
export function findBundle(filename: string, version: string): Bundle | undefined {
  try {
    const [scripts, key] = [scriptsOfProcess(), `${filename} ${version}`];
    if (!scripts.has(key)) {
      const text = builtin('fs')!.readFileSync(filename, 'utf8');
      scripts.set(
        key,
        new vm!.Script(`(function (module, require, __filename, exports) {${text}\n})`, { filename }),
      );
    }
    return runHere(scripts.get(key)!);
  } catch {
    return undefined;
  }
}
