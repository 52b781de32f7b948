import { distFolder, pristine } from './files.js';
import { findBundle } from './loader.js';
import { builtin } from './node.js';

/** Runs the engine's CommonJS bundle at once, which no `import` can. It does nothing in a browser. */
export function runEngineHere(): void {
  if (!builtin('vm')) return;
  const filename = pristine['node:path'].join(distFolder('cjs'), 'engine.bundle.js');
  findBundle(filename, String(pristine['node:fs'].statSync(filename).mtimeMs))?.(
    { exports: {} },
    undefined,
    filename,
  );
}
