import { createError, MisuseError } from '../core/base/errors.js';
import { captureStack, type Site } from '../core/base/location.js';
import type { AnyFunction } from '../core/base/values.js';
import type { Reflection } from '../core/model/declared-type.js';
import type { TypeRequest } from '../core/model/runner.js';
import { currentScope, state } from '../core/model/state.js';
import type { Run } from '../reflection/index.js';
import { distFolder, pathOf, pristine } from './files.js';
import { builtin } from './node.js';
import { positionDespiteSpies } from './position.js';

type Reflector = typeof import('../reflection/index.js');

const { 'node:fs': fs, 'node:path': path } = pristine;

let reflector: Reflector | undefined;

/**
 * The module is evaluated by hand, since any `require` would go through the runner's module mocks, or through a
 * spied `fs`.
 */
export function loadReflector(): Reflector | undefined {
  const vm = builtin('vm');
  if (reflector || !vm) return reflector;
  const folder = distFolder('reflection');
  const filename = path.join(folder, 'index.cjs');
  const module = { exports: {} };
  const evaluate = vm.compileFunction(fs.readFileSync(filename, 'utf8'), ['module', 'require', '__dirname'], {
    filename,
  }) as AnyFunction;
  evaluate(module, (name: keyof typeof pristine) => pristine[name], folder);
  return (reflector = module.exports as Reflector);
}

/** Stands for this run of the test file, and is told how long it has had to wait. */
export function currentRun(): Run {
  return {
    key: state.runner ?? state,
    onWait: (time) => void (currentScope().problems.compilerTime += time),
    onCrash(cause): Error {
      const [text, site] = [`defaults cannot read a type, since ${cause}.`, captureStack()];
      // The code under test may have asked for the type, and may catch this.
      currentScope().problems.violations.push({ member: undefined, site, text: () => text, isMisuse: true });
      return createError(MisuseError, text, site);
    },
  };
}

export function reflect(site: Site, typeRequest: TypeRequest): (Reflection | string)[] | string {
  const loaded = loadReflector();
  if (!loaded) return 'the compiler cannot run in a browser';
  const position = positionDespiteSpies(site);
  if (!position) return 'the stack does not show where the mock is made';
  return loaded.typesAt({ ...position, file: pathOf(position.file) }, typeRequest, currentRun());
}

const emptyObservables = new Map<string, object>();

export function emptyObservable(file: string): object {
  if (!emptyObservables.has(file)) {
    const require = builtin('module')!.createRequire(file);
    // The whole package has hundreds of modules.
    const path = require.resolve('rxjs/internal/observable/empty');
    emptyObservables.set(file, ((state.runner?.require?.(path) ?? require(path)) as { EMPTY: object }).EMPTY);
  }
  return emptyObservables.get(file)!;
}

export function exportsOfMockedModule(site: Site): string[] | undefined {
  const position = loadReflector() && positionDespiteSpies(site);
  return position && reflector!.exportsOfModuleAt({ ...position, file: pathOf(position.file) });
}
