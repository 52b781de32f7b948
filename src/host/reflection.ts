import { userPosition, type Position, type Site } from '../core/base/location.js';
import { quietly } from '../core/base/mode.js';
import type { AnyFunction } from '../core/base/values.js';
import type { Reflection } from '../core/model/declared-type.js';
import type { Wish } from '../core/model/runner.js';
import { state } from '../core/model/state.js';
import { pathOf, pick, pristine, textOf } from './files.js';
import { builtin } from './node.js';

type Reflector = typeof import('../reflection/index.js');

const { 'node:fs': fs, 'node:path': path } = pristine;

let reflector: Reflector | undefined;

/** Evaluated by hand, as any `require` would go through the runner's mocks or through a spied `fs`. */
function loadReflector(): Reflector | undefined {
  const vm = builtin('vm');
  if (reflector || !vm) return reflector;
  const folder = path.join(path.dirname(pathOf(import.meta.url)), '../reflection');
  const filename = path.join(folder, 'index.cjs');
  const module = { exports: {} };
  const evaluate = vm.compileFunction(fs.readFileSync(filename, 'utf8'), ['module', 'require', '__dirname'], {
    filename,
  }) as AnyFunction;
  evaluate(module, (name: keyof typeof pristine) => pristine[name], folder);
  return (reflector = module.exports as Reflector);
}

/** The runner reads source maps to format a stack, which a spy on `fs` would break. */
function positionDespiteSpies(site: Site): Position | undefined {
  const real = builtin('fs')!;
  const spied = pick(real, Object.keys(fs).join(' '));
  Object.assign(real, fs);
  try {
    return userPosition(site);
  } finally {
    Object.assign(real, spied);
  }
}

export function reflect(site: Site, wish: Wish): (Reflection | string)[] {
  const loaded = loadReflector();
  if (!loaded) return ['the compiler cannot run in a browser'];
  const position = positionDespiteSpies(site);
  if (!position) return ['the stack does not show where the mock is made'];
  return loaded.typesAt({ ...position, file: pathOf(position.file) }, wish, state.runner ?? state);
}

const ASKS = /\bdefaults['"]?\s*:\s*(?:true|['"`]deep)/;
const MAKES_MOCKS = /\b(?:mock|mockFn|withMocks)\s*[<(]/;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"]*?)(?:\.[cm]?jsx?)?['"]/g;
const HELPER = /test|spec|mock|help|support|util|fixture|factor|setup|fake|stub/i;

/** The file and the modules that it imports, and those that its helpers do, with their texts. */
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
      // The mock that needs it fails in the same way, within its own test.
    }
  }
}
