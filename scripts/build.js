// Builds dist/: one self-contained file for each entry and format, since every test file loads them anew.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

// Reading a global inside Jest's sandbox goes through an interceptor, and costs as much as a whole stubbed call.
// They get other names, since Vite may put code that uses the real ones above ours.
const GLOBALS =
  'Array Boolean Error Function Infinity Map Number Object Proxy Reflect Set String Symbol WeakMap'.split(
    ' ',
  );
const localNames = Object.fromEntries(GLOBALS.map((name) => [name, `$${name}`]));
const BANNER = `'use strict';\nconst { ${GLOBALS.map((name) => `${name}: ${localNames[name]}`).join(', ')} } = globalThis;`;

// Bundled, because a test file would load dozens of small modules for them.
const INLINED = ['lodash', 'fast-deep-equal'];

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function bundle(format, entryPoints, options = {}) {
  buildSync({
    entryPoints,
    outdir: `dist/${format}`,
    format,
    bundle: true,
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    platform: 'node',
    target: 'es2022',
    charset: 'utf8',
    banner: { js: BANNER },
    define: { ...localNames, ...(format === 'cjs' && { 'import.meta.url': '__filename' }) },
    logLevel: 'warning',
    ...options,
  });
}

rmSync('dist', { recursive: true, force: true });

const shared = {
  index: 'src/index.ts',
  jest: 'src/setup/jest/index.ts',
  mocha: 'src/setup/mocha/index.ts',
  'ts-mockito': 'src/drop-in/ts-mockito/index.ts',
  'mock-extended': 'src/drop-in/mock-extended/index.ts',
};
bundle('esm', { ...shared, vitest: 'src/setup/vitest/index.ts' });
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

bundle('esm', { migrate: 'src/cli/main.ts' }, { outdir: 'dist/cli', banner: {}, define: {} });

const licenceOf = (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`;
writeFileSync('dist/THIRD-PARTY-LICENSES', INLINED.map(licenceOf).join('\n\n'));
bundle('esm', { eslint: 'src/eslint/index.ts' });
bundle(
  'cjs',
  { eslint: 'src/eslint/index.ts' },
  { footer: { js: 'module.exports = module.exports.default;' } },
);

writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
  for (const folder of ['reflection', 'cli']) rmSync(`dist/esm/types/${folder}`, { recursive: true });
  cpSync('dist/esm/types', 'dist/cjs/types', { recursive: true });
  writeFileSync(
    'dist/cjs/types/eslint/index.d.ts',
    readFileSync('dist/esm/types/eslint/index.d.ts', 'utf8').replace(
      'export default config;',
      'export = config;',
    ),
  );
  // A tsconfig's `types` may resolve to this file, but only an ES module can add to Vitest's types.
  writeFileSync(
    'dist/cjs/types/setup/vitest/index.d.ts',
    '/// <reference path="../../../../esm/types/setup/vitest/index.d.ts" />\nexport declare function install(): void;\n',
  );
}
