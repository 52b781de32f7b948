// Builds dist/. Every test file loads its entries anew, so each is a bundle. docs/architecture.md has the reasons.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundle, versionOf } from './bundling.js';
import { buildParts } from './parts.js';

// Bundled, because a test file would load dozens of small modules for them.
const INLINED = ['lodash', 'fast-deep-equal'];

const LIBRARIES = {
  index: 'src/index.ts',
  'ts-mockito': 'src/drop-in/ts-mockito/index.ts',
  'mock-extended': 'src/drop-in/mock-extended/index.ts',
};
const ADAPTERS = { jest: 'src/setup/jest/index.ts', mocha: 'src/setup/mocha/index.ts' };

// Plain properties in place of the bundler's getters, which a test would run at every `when` and `any`.
const footer = {
  js: "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });",
};

/** The file that `require` gets. It runs the `preferred` bundle as a script that a worker compiles once. */
function writeCommonEntry(name, preferred) {
  const contents = `import { findBundle } from './src/host/entry.ts';
    const filename = __filename.replace(/[^\\\\/]*$/, '${preferred}');
    const run = findBundle(filename, '${versionOf(`dist/cjs/${preferred}`)}');
    const own = { exports: {} };
    if (run) run(own, require, filename);
    module.exports = run ? own.exports : require('./${name}.whole.js');`;
  // Node and other tools look for the names of the exports in this file's text.
  const text = readFileSync(`dist/cjs/${preferred}`, 'utf8');
  const [names] = /^0 && \(module\.exports = [^;]*;/m.exec(text);
  const hasDefault = /^ {2}default: \(\) =>/m.test(text);
  const marks = ['__esModule', ...(hasDefault ? ['default'] : [])].map((key) => `0 && (exports.${key} = 0);`);
  return bundle('cjs', {
    stdin: { contents, resolveDir: '.' },
    outdir: undefined,
    outfile: `dist/cjs/${name}.js`,
    external: ['*.whole.js'],
    footer: { js: [names, ...marks].join('\n') },
    logOverride: { 'commonjs-variable-in-esm': 'silent' },
  });
}

rmSync('dist', { recursive: true, force: true });

const lean = { entryPoints: LIBRARIES, entryNames: '[name].lean', plugins: [await buildParts()] };
await bundle('esm', lean);
await bundle('esm', { entryPoints: { ...LIBRARIES, ...ADAPTERS, vitest: 'src/setup/vitest/index.ts' } });

await bundle('cjs', { ...lean, footer });
await bundle('cjs', {
  entryPoints: { ...LIBRARIES, jest: ADAPTERS.jest },
  entryNames: '[name].whole',
  footer,
});
await bundle('cjs', { entryPoints: { mocha: ADAPTERS.mocha }, footer });
for (const name of Object.keys(LIBRARIES)) await writeCommonEntry(name, `${name}.lean.js`);
await writeCommonEntry('jest', 'jest.whole.js');

await bundle('cjs', {
  entryPoints: { index: 'src/reflection/index.ts', compiler: 'src/reflection/compiler/main.ts' },
  outdir: 'dist/reflection',
  outExtension: { '.js': '.cjs' },
});
await bundle('esm', {
  entryPoints: { migrate: 'src/cli/main.ts' },
  outdir: 'dist/cli',
  banner: {},
  define: {},
});

const eslint = { entryPoints: { eslint: 'src/eslint/index.ts' } };
await bundle('esm', eslint);
await bundle('cjs', { ...eslint, footer: { js: 'module.exports = module.exports.default;' } });

const licenceOf = (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`;
writeFileSync('dist/THIRD-PARTY-LICENSES', INLINED.map(licenceOf).join('\n\n'));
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
