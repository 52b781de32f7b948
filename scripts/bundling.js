// What all of the build's bundles have in common.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

// Reading a global inside Jest's sandbox goes through an interceptor, and costs as much as a whole stubbed call.
// They get other names, since Vite may put code that uses the real ones above ours.
export const GLOBALS =
  'Array Boolean Error Function Infinity Map Number Object Proxy Reflect Set String Symbol WeakMap'.split(
    ' ',
  );
const localNames = Object.fromEntries(GLOBALS.map((name) => [name, `$${name}`]));

export const bannerFor = (globals) => ({
  js: `'use strict';\nconst { ${GLOBALS.map((name) => `${name}: ${localNames[name]}`).join(', ')} } = ${globals};`,
});

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

export function bundle(format, options) {
  return build({
    outdir: `dist/${format}`,
    format,
    bundle: true,
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    platform: 'node',
    target: 'es2022',
    banner: bannerFor('globalThis'),
    define: { ...localNames, ...(format === 'cjs' && { 'import.meta.url': '__filename' }) },
    logLevel: 'warning',
    ...options,
  });
}

export const versionOf = (file) => createHash('sha1').update(readFileSync(file)).digest('hex').slice(0, 12);
