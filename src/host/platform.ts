import { misuse } from '../core/base/errors.js';
import { userPosition, type Site } from '../core/base/location.js';
import type { DeclaredType } from '../core/model/declared-type.js';
import { state, warnOnce } from '../core/model/state.js';
import { imitation } from '../interop/runner-view.js';
import { memoryInUse } from './memory.js';
import { builtin, createAsyncContext, keepRealTimers, load } from './node.js';
import { privateFields } from './private-fields.js';

function onUncheckedStub(): void {
  if (state.runner) return;
  const problem = 'Stubs are neither checked nor cleared after each test, because no adapter is installed.';
  if ('__vitest_worker__' in globalThis || '__vitest_browser__' in globalThis) {
    warnOnce(`${problem}\nAdd this to the Vitest config: test: { setupFiles: ['mockwright/vitest'] }`);
  } else if (Symbol.for('$$jest-matchers-object') in globalThis) {
    warnOnce(`${problem}\nAdd this to the Jest config: setupFilesAfterEnv: ['mockwright/jest']`);
  }
}

function pathOf(file: string): string {
  return file.startsWith('file:') ? builtin('url')!.fileURLToPath(file) : file.replace(/\?[^\\/]*$/, '');
}

function sourceLine(file: string, line: number): string | undefined {
  try {
    return builtin('fs')?.readFileSync(pathOf(file), 'utf8').split('\n', line)[line - 1];
  } catch {
    // Only a mock's name is lost.
    return undefined;
  }
}

function lookUp(site: Site): DeclaredType | string {
  const reflection = load<typeof import('../reflection/index.js')>('../reflection/index.cjs');
  if (!reflection) return 'the compiler cannot run in a browser';
  const position = userPosition(site);
  if (!position) return 'the stack does not show where the mock is made';
  return reflection.declaredTypeAt({ ...position, file: pathOf(position.file) }, state.runner ?? state);
}

function declaredType(site: Site): DeclaredType {
  const found = lookUp(site);
  if (typeof found !== 'string') return found;
  throw misuse(
    `defaults: true cannot know the mock's type: ${found}.\nGive the answers with the values or fallback option instead.`,
  );
}

keepRealTimers();
state.platform ??= {
  privateFields,
  memoryInUse,
  createAsyncContext,
  onUncheckedStub,
  sourceLine,
  declaredType,
  imitation,
};
