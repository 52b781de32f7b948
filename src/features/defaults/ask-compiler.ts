import { createError, MisuseError } from '../../core/base/errors.js';
import { captureStack, type Position, type Site, unmappedOffsetOf } from '../../core/base/location.js';
import { despiteSpies, realJson } from '../../core/base/unspied.js';
import type { AnyFunction } from '../../core/base/values.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { currentScope, state } from '../../core/model/state.js';
import { distFolder, pristine, sourcePositionOf, textOf } from '../../node/files.js';
import { builtin } from '../../node/node.js';
import type { Run } from '../../type-reader/index.js';
import type { ReadType, TypeRequest } from '../../type-reader/store/graph.js';
import { compilerNote } from './messages.js';

type TypeReader = typeof import('../../type-reader/index.js');

const { 'node:fs': fs, 'node:path': path } = pristine;

let typeReader: TypeReader | undefined;

/**
 * The module is evaluated by hand, since any `require` would go through the runner's module mocks, or through a
 * spied `fs`.
 */
export function loadTypeReader(): TypeReader | undefined {
  const vm = builtin('vm');
  if (typeReader || !vm) return typeReader;
  const folder = distFolder('type-reader');
  const filename = path.join(folder, 'index.cjs');
  const module = { exports: {} };
  const evaluate = vm.compileFunction(
    fs.readFileSync(filename, 'utf8'),
    ['module', 'require', '__dirname', 'JSON'],
    {
      filename,
    },
  ) as AnyFunction;
  evaluate(module, (name: keyof typeof pristine) => pristine[name], folder, realJson);
  return (typeReader = module.exports as TypeReader);
}

const waits = new ScopeLocal<{ milliseconds: number }>();

function noteWait(milliseconds: number): void {
  const scope = currentScope();
  if (!waits.get(scope)) {
    const wait = waits.set(scope, { milliseconds: 0 });
    scope.problems.notes.push((reported) => compilerNote(wait.milliseconds, scope, reported));
  }
  waits.get(scope)!.milliseconds += milliseconds;
}

/** Stands for this run of the test file, and is told how long it has had to wait. */
export function currentRun(): Run {
  return {
    key: state.runner ?? state,
    onWait: noteWait,
    onCrash(cause): Error {
      const [text, site] = [`defaults cannot read a type, since ${cause}.`, captureStack()];
      // The code under test may have asked for the type, and may catch this.
      currentScope().problems.violations.push({ member: undefined, site, text: () => text, isMisuse: true });
      return createError(MisuseError, text, site);
    },
  };
}

/** Without a source map, a position holds only if the transform has left all the code before it in place. */
function fitsSource(position: Position): boolean {
  const offset = unmappedOffsetOf(position);
  if (offset === undefined) return true;
  const before = (textOf(position.file) ?? '').split('\n').slice(0, position.line - 1);
  return offset === before.reduce((sum, line) => sum + line.length + 1, position.column - 1);
}

export function readTypes(site: Site, typeRequest: TypeRequest): (ReadType | string)[] | string {
  const loaded = loadTypeReader();
  if (!loaded) return 'the compiler cannot run in a browser';
  const position = sourcePositionOf(site);
  if (!position) return 'the stack does not show where the mock is made';
  if (!fitsSource(position))
    return 'the transform gives no source map, so the line that makes the mock is not known';
  return despiteSpies(() => loaded.typesAt(position, typeRequest, currentRun()));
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
