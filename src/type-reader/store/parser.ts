import { createRequire } from 'node:module';
import { join } from 'node:path';

/** Loads the bundle of `../source` on first need, past the runner's module system. */
export function parser(): typeof import('../source/index.js') {
  const file = join(__dirname, 'source.cjs');
  return createRequire(file)(file) as ReturnType<typeof parser>;
}
