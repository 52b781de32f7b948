import { quietly } from '../core/base/mode.js';
import { state } from '../core/model/state.js';
import { pristine, textOf } from './files.js';
import { builtin } from './node.js';
import { loadReflector } from './reflection.js';

// Tells from a test file's text whether it will ask for `defaults`, so that the compiler can run ahead of its tests.

const { 'node:fs': fs, 'node:path': path } = pristine;

const ASKS = /\bdefaults['"]?\s*:\s*(?:true|['"`]deep)/;
const MAKES_MOCKS = /\b(?:mock|mockFn|mockModule|withMocks)\s*[<(]/;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"]*?)(?:\.[cm]?jsx?)?['"]/g;
const HELPER = /test|spec|mock|help|support|util|fixture|factor|setup|fake|stub/i;

/** The texts of the test file, of the modules that it imports, and of the modules that its helpers import. */
function sourcesAround(testFile: string): Map<string, string> {
  const sources = new Map([[testFile, textOf(testFile) ?? '']]);
  for (const [file, text] of sources) {
    if (file !== testFile && !HELPER.test(file.slice(path.dirname(path.dirname(file)).length))) continue;
    for (const [, name] of text.matchAll(RELATIVE_IMPORT)) {
      const stem = path.resolve(path.dirname(file), name!);
      const found = ['.ts', '.tsx', '.mts', '/index.ts']
        .map((ending) => stem.replace(/\.m?tsx?$/, '') + ending)
        .find(fs.existsSync);
      if (found && !sources.has(found) && sources.size < 30) sources.set(found, textOf(found) ?? '');
    }
  }
  return sources;
}

export function prepare(testFile: string): void {
  if (!builtin('vm')) return;
  const sources = [...sourcesAround(testFile)];
  const { defaults } = state.settings;
  const asking = sources.filter(([, text]) => ASKS.test(text)).map(([, text]) => text);
  if (!defaults && asking.length === 0) return;
  const isDeep = defaults === 'deep' || asking.some((text) => /['"`]deep['"`]/.test(text));
  const isForAll = Boolean(defaults) || asking.some((text) => /\bconfigure\([^)]*\bdefaults\b/.test(text));
  for (const [file, text] of sources) {
    if (!MAKES_MOCKS.test(text) || !(isForAll || /\bdefaults\b/.test(text))) continue;
    try {
      quietly(() => loadReflector()!.prepare(file, { isDeep, isForAll }, state.runner ?? state));
    } catch {
      // The mock that needs the type will meet the same error, inside its own test.
    }
  }
}
