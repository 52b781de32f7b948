import type { Context, Script } from 'node:vm';
import { builtin } from './node.js';

/** A bundle as the function that CommonJS makes of a file. */
export type Bundle = (module: { exports: unknown }, require: unknown, filename: string) => void;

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

/**
 * Jest gives each test file a new sandbox and compiles all its modules again, which costs more than
 * running them. Node's own modules outlive the sandboxes, so a worker keeps our compiled scripts on one.
 */
function scriptsOfProcess(): Map<string, Script> {
  if (!(SCRIPTS in vm!)) Object.defineProperty(vm, SCRIPTS, { value: vm!.runInThisContext('new Map()') });
  return Reflect.get(vm!, SCRIPTS) as Map<string, Script>;
}

/** `version` changes with the file's text, which `read` gives. */
export function compileBundle(filename: string, version: string, read: () => string): Bundle {
  const source = (): string => `(function (module, require, __filename) {${read()}\n})`;
  const [scripts, key] = [scriptsOfProcess(), `${filename} ${version}`];
  if (!scripts.has(key)) scripts.set(key, new vm!.Script(source(), { filename }));
  return runHere(scripts.get(key)!) ?? ((0, eval)(`${source()}\n//# sourceURL=${filename}`) as Bundle);
}
