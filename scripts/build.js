// Builds dist/: one self-contained file for each entry and format, since every test file loads them anew.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

// Reading a global inside Jest's sandbox goes through an interceptor, and costs as much as a whole stubbed call.
const GLOBALS =
  'Array, Boolean, Error, Function, Infinity, Map, Number, Object, Proxy, Reflect, Set, String, Symbol, WeakMap';

function bundle(format, entryPoints, options = {}) {
  buildSync({
    entryPoints,
    outdir: `dist/${format}`,
    format,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'es2022',
    charset: 'utf8',
    banner: { js: `'use strict';\nconst { ${GLOBALS} } = globalThis;` },
    define: format === 'cjs' ? { 'import.meta.url': '__filename' } : {},
    logLevel: 'warning',
    ...options,
  });
}

rmSync('dist', { recursive: true, force: true });

const shared = { index: 'src/index.ts', jest: 'src/setup/jest.ts' };
bundle('esm', { ...shared, vitest: 'src/setup/vitest.ts' });
// Plain properties in place of the bundler's getters, which a test would run at every `when` and `any`.
const footer = {
  js: "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });",
};
bundle('cjs', shared, { footer });
bundle(
  'cjs',
  { index: 'src/reflection/index.ts', compiler: 'src/reflection/compiler/main.ts' },
  { outdir: 'dist/reflection', outExtension: { '.js': '.cjs' } },
);

writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
writeFileSync(
  'dist/cjs/vitest.js',
  `throw new Error("Vitest cannot be loaded with require(), so neither can 'mockwright/vitest'. List it in test.setupFiles, or import it.");\n`,
);

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
  rmSync('dist/esm/types/reflection', { recursive: true });
  cpSync('dist/esm/types', 'dist/cjs/types', { recursive: true });
  // A tsconfig's `types` may resolve to this file, but only an ES module can add to Vitest's types.
  writeFileSync(
    'dist/cjs/types/setup/vitest.d.ts',
    '/// <reference path="../../../esm/types/setup/vitest.d.ts" />\nexport declare function install(): void;\n',
  );
}
