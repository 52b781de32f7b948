import { createError, MisuseError } from '../../core/base/errors.js';
import { captureStack, type Position, type Site, unmappedOffsetOf } from '../../core/base/location.js';
import { despiteSpies } from '../../core/base/unspied.js';
import { getOrCreate } from '../../core/base/values.js';
import { misuseProblem } from '../../core/model/scope-data.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { currentScope, state } from '../../core/model/state.js';
import { pristine, sourcePositionOf, textOf } from '../../node/files.js';
import { runOwnBundle } from '../../node/loader.js';
import { nodeModule } from '../../node/node.js';
import type { Run } from '../../type-reader/index.js';
import type { ReadType, TypeRequest } from '../../type-reader/store/graph.js';
import { compilerNote } from './messages.js';

type TypeReader = typeof import('../../type-reader/index.js');

let typeReader: TypeReader | undefined;

/** The reader gets the real functions of Node's modules, past the runner's module mocks and the test's spies. */
export function loadTypeReader(): TypeReader | undefined {
  const require = (name: keyof typeof pristine): unknown => pristine[name];
  return (typeReader ??= runOwnBundle('type-reader/index.cjs', { require, isOutside: true }) as
    TypeReader | undefined);
}

const waits = new ScopeLocal<{ milliseconds: number }>();

function noteWait(milliseconds: number): void {
  const scope = currentScope();
  const known = waits.get(scope);
  const wait = known ?? waits.set(scope, { milliseconds: 0 });
  if (!known) scope.problems.notes.push((reported) => compilerNote(wait.milliseconds, scope, reported));
  wait.milliseconds += milliseconds;
}

/** Stands for this run of the test file, and is told how long it has had to wait. */
export function currentRun(): Run {
  return {
    key: state.runner ?? state,
    onWait: noteWait,
    onCrash(cause): Error {
      const [text, site] = [`defaults cannot read a type, since ${cause}.`, captureStack()];
      // The code under test may have asked for the type, and may catch this.
      currentScope().problems.violations.push(misuseProblem(text, site));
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
  return getOrCreate(emptyObservables, file, () => {
    const require = nodeModule('module').createRequire(file);
    // The whole package has hundreds of modules.
    const path = require.resolve('rxjs/internal/observable/empty');
    return ((state.runner?.require?.(path) ?? require(path)) as { EMPTY: object }).EMPTY;
  });
}
