import { quietly } from '../core/base/mode.js';
import { pathOf, pristine, textOf } from './files.js';
import { builtin } from './node.js';
import { compileBundle } from './realm.js';

const node = builtin('process')!.execPath;
const PRINT_FILE = 'fs.createReadStream(process.argv[1]).pipe(process.stdout)';

/** Tools such as mock-fs replace the file system beneath all of Node's functions, but not that of another process. */
function readDespiteMocks(file: string): string {
  const text =
    textOf(file) ||
    pristine['node:child_process'].spawnSync(node, ['-e', PRINT_FILE, file], { encoding: 'utf8' }).stdout;
  if (!text) throw new Error(`mockwright cannot read ${file}. Install the package again.`);
  return text;
}

/** Loads a part that the build has left out of an entry. `imports` has what it needs of the entry, by module. */
export function loadPart(name: string, version: string, imports: Record<string, object>): unknown {
  // Named as this file is, by a path or a URL, so that stacks show both as the library's.
  const filename = import.meta.url.replace(/(?:cjs|esm)([\\/])[^\\/]*$/, `parts$1${name}.cjs`);
  const module = { exports: {} };
  quietly(() => {
    const bundle = compileBundle(filename, version, () => readDespiteMocks(pathOf(filename)));
    bundle(module, (id: string) => imports[id], filename);
  });
  return module.exports;
}
