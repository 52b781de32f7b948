// Every test file loads our bundles anew, and compiling one costs more than running it. Jest gives each file a new
// sandbox in the same process, so the compiled script is kept there. Vitest gives each a new process, so V8's code is
// also kept on the disk.
import type { Context, Script } from 'node:vm';
import { despiteSpies, realJson } from '../core/base/unspied.js';
import { type AnyFunction, getOrCreate, orNothing } from '../core/base/values.js';
import { distPath, pristine, root } from './files.js';
import { builtin, nodeModule } from './node.js';
import { dropOlderThan, readStoredBytes, storeBytes } from './store.js';

/** While a script's code is not on the disk, it has the name and the seed to store that with. */
type Compiled = Script & { name?: string | undefined; seed?: number };

const vm = nodeModule('vm');
const { 'node:fs': fs, 'node:path': path } = pristine;
/** Reading a global inside Jest's sandbox costs as much as a whole stubbed call, so a bundle gets these as variables. */
const GLOBALS =
  'Array, Boolean, Error, Function, Infinity, Map, Number, Object, Proxy, Reflect, Set, String, Symbol, WeakMap';
const SCRIPTS = Symbol.for('mockwright.scripts');
/** The caches lie in the node_modules that a file of the project would find. */
const inProject = (): string => path.join(root ?? '', 'package.json');

/** Node's own modules outlive the sandboxes, so a worker keeps our compiled scripts on one of them. */
function scriptsOfProcess(): Map<string, Compiled> {
  if (!(SCRIPTS in vm)) Object.defineProperty(vm, SCRIPTS, { value: vm.runInThisContext('new Map()') });
  return Reflect.get(vm, SCRIPTS) as Map<string, Compiled>;
}

/**
 * V8 does not check its cached code, and a damaged cache crashes the process. So the checksum covers both that code
 * and the source that it was made from. V8's tag stands for its version, its flags and the processor. The name depends
 * on the bundle's path, since under Node 20 a stack shows the path at which the code was first compiled.
 */
function compile(filename: string): Compiled {
  const source = fs.readFileSync(filename);
  const { crc32 } = nodeModule('zlib');
  const name = `mockwright-code/${path.basename(filename)}-${crc32(filename)}-${nodeModule('v8').cachedDataVersionTag()}`;
  const seed = crc32(source);
  const [cachedData] = readStoredBytes(inProject(), name, seed);
  const bundle = `(function (module, exports, require, __filename, __dirname, JSON) {${source.toString()}\n})`;
  const code = `(({ ${GLOBALS} }) => ${bundle})(globalThis)`;
  const script = new vm.Script(code, { filename, cachedData });
  return Object.assign(script, script.cachedDataRejected !== false && { name, seed });
}

/** To be called after a file's tests, when V8 has compiled the functions that they ran. */
export function storeCompiledCode(): void {
  for (const script of builtin('vm') ? scriptsOfProcess().values() : []) {
    const { name, seed } = script;
    script.name = undefined;
    if (name)
      orNothing(() =>
        despiteSpies(() => dropOlderThan(storeBytes(inProject(), name, script.createCachedData(), seed))),
      );
  }
}

/** The object behind a sandbox's global one. Only a getter gets to see it, as its `this`. */
function objectBehindGlobal(): Context {
  const key = 'mockwright probe';
  function get(this: Context): Context[] {
    return [this];
  }
  Reflect.defineProperty(globalThis, key, { configurable: true, get });
  const [context = globalThis] = Reflect.get(globalThis, key) as Context[];
  Reflect.deleteProperty(globalThis, key);
  return context;
}

/** Runs a script among the globals that this code has, if `vm` can reach them. Its arrays and errors must be the test's own. */
function runHere(script: Script): unknown {
  const ask = new vm.Script('globalThis');
  if (ask.runInThisContext() === globalThis) return script.runInThisContext();
  const context = objectBehindGlobal();
  return vm.isContext(context) && ask.runInContext(context) === globalThis
    ? script.runInContext(context)
    : undefined;
}

interface Surroundings {
  require?: (name: never) => unknown;
  /** Whether it runs outside the test's sandbox, where no global is faked. */
  isOutside?: boolean;
}

/**
 * Runs a CommonJS file past the runner's module system, and gives its exports. Gives nothing if the file cannot be had
 * from the disk, as in a browser or after a bundler has moved this code.
 */
export function runBundle(filename: string, { require, isOutside }: Surroundings = {}): unknown {
  function find(): unknown {
    const key = `${filename} ${fs.statSync(filename).mtimeMs}`;
    const script = getOrCreate(scriptsOfProcess(), key, () => despiteSpies(() => compile(filename)));
    return isOutside ? script.runInThisContext() : runHere(script);
  }
  const bundle = orNothing(find) as AnyFunction | undefined;
  if (!bundle) return undefined;
  const module = { exports: {} };
  const run = (): unknown =>
    bundle(module, module.exports, require, filename, path.dirname(filename), isOutside ? realJson : JSON);
  if (isOutside) despiteSpies(run);
  else run();
  return module.exports;
}

/** The same for a file in our `dist`. */
export function runOwnBundle(name: string, surroundings?: Surroundings): unknown {
  return builtin('vm') && runBundle(distPath(name), surroundings);
}
