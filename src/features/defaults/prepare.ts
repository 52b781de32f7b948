import { quietly } from '../../core/base/mode.js';
import { importsIn, MAKES_MOCKS } from '../../core/base/source-text.js';
import { orNothing } from '../../core/base/values.js';
import { state } from '../../core/model/state.js';
import { pristine, textOf } from '../../node/files.js';
import { builtin } from '../../node/node.js';
import { fileAt } from '../../syntax/files.js';
import { currentRun, loadTypeReader } from './ask-compiler.js';

// Tells from a test file's text whether it will ask for `defaults`, so that the compiler can run ahead of its tests.

const { 'node:fs': fs, 'node:path': path } = pristine;

/** `defaults` as the name of an option: `defaults: mode`, `{ defaults }` or `options.defaults = true`. */
const ASKS = /(?<![.\w$])defaults['"]?\]?\s*(?::(?!\s*(?:false\b|[{[]))|[,}])|\.defaults\s*=(?![=\s]*[{[])/;

const OWN_MODULE = /^(?:\.\.?\/|[@~#]|src\/|tests?\/)/;
const PACKAGES = /^@(?:jest|vitest|nestjs|angular|testing-library)\//;
const HELPER = /test|spec|mock|help|support|util|fixture|factor|setup|fake|stub/i;

/** Where an import may lead. An alias such as `@/db` or `~test/db` mostly starts in a folder above the file, or in its `src`. */
function stemsOf(name: string, file: string): string[] {
  const folder = path.dirname(file);
  if (name[0] === '.') return [path.resolve(folder, name)];
  if (PACKAGES.test(name)) return [];
  let root = folder;
  while (!fs.existsSync(path.join(root, 'package.json')) && root !== path.dirname(root))
    root = path.dirname(root);
  return ['.', 'src'].map((start) => path.join(root, start, name.replace(/^[@~#]/, '')));
}

/** The texts of the test file, of the modules that it imports, and of the modules that its helpers import. */
function sourcesAround(testFile: string): Map<string, string> {
  const sources = new Map([[testFile, textOf(testFile) ?? '']]);
  for (const [file, text] of sources) {
    if (file !== testFile && !HELPER.test(file.slice(path.dirname(path.dirname(file)).length))) continue;
    for (const name of importsIn(text).filter((each) => OWN_MODULE.test(each))) {
      const found = stemsOf(name, file)
        .map(fileAt)
        .find((each) => each && /\.[cm]?tsx?$/.test(each));
      if (found && !sources.has(found) && sources.size < 30) sources.set(found, textOf(found) ?? '');
    }
  }
  return sources;
}

/** Asks the compiler for the types that a test file will need, before any test's time runs. */
export function prepareTypes(testFile: string): void {
  if (!builtin('vm')) return;
  const sources = sourcesAround(testFile);
  const texts = [...sources.values()];
  const { defaults } = state.settings;
  const asking = texts.filter((text) => ASKS.test(text));
  if (!defaults && asking.length === 0) return;

  // A hook or a test may change the setting later.
  const settings = asking.flatMap(
    (text) => text.match(/\bconfigure\([^)]*\bdefaults\b(?!\s*:\s*false)[^,)]*/g) ?? [],
  );
  const request = {
    isDeep:
      defaults === 'deep' ||
      settings.some((call) => !/:\s*true\b/.test(call.slice(call.indexOf('defaults')))),
    isForAll: Boolean(defaults) || settings.length > 0,
  };
  const run = { ...currentRun(), onCrash: Error };
  // An error is ignored here. The mock that needs the type will meet it again, inside its own test.
  for (const [file, text] of sources)
    if (MAKES_MOCKS.test(text))
      orNothing(() => quietly(() => loadTypeReader()?.prepare(file, request, texts, run)));
}
