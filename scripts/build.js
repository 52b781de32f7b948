// Builds dist/. Every test file loads its entries anew, so each is a bundle. docs/architecture.md has the reasons.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { build } from 'esbuild';

// Bundled, because a test file would load dozens of small modules for them.
const INLINED = ['lodash', 'fast-deep-equal', 'js-tokens', 'resolve.exports'];

// Reading a global inside Jest's sandbox goes through an interceptor, and costs as much as a whole stubbed call.
// The copies get other names, since Vite may put code that uses the real ones above ours.
const GLOBALS =
  'Array Boolean Error Function Infinity Map Number Object Proxy Reflect Set String Symbol WeakMap'.split(
    ' ',
  );
const localNames = Object.fromEntries(GLOBALS.map((name) => [name, `$${name}`]));

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function compile(format, options) {
  return build({
    write: false,
    outdir: `dist/${format}`,
    format,
    bundle: true,
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    platform: 'node',
    target: 'es2022',
    banner: {
      js: `'use strict';\nconst { ${GLOBALS.map((name) => `${name}: $${name}`).join(', ')} } = globalThis;`,
    },
    define: { ...localNames, ...(format === 'cjs' && { 'import.meta.url': '__filename' }) },
    logLevel: 'warning',
    ...options,
  });
}

async function bundle(format, options) {
  for (const { path, text } of (await compile(format, options)).outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
}

/** Makes an entry import the engine's bundle, in place of holding a copy. */
const sharedEngine = {
  name: 'shared engine',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/(shared\/index|tracker\/index|api\/helpers)\.js$/ }, () => ({
      path: './engine.js',
      external: true,
    })),
};

// Plain properties in place of the bundler's getters, which a test would run at every `when` and `any`.
const footer = {
  js: "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });",
};

async function exportsOf(entry) {
  const { metafile } = await compile('esm', { entryPoints: [entry], metafile: true });
  return Object.values(metafile.outputs)[0].exports;
}

/** Writes `name.bundle.js`, and as `name.js` the loader that runs it. */
async function bundleBehindLoader(name, entry, plugins) {
  const file = `${name}.bundle.js`;
  await bundle('cjs', { entryPoints: { [`${name}.bundle`]: entry }, footer, plugins });
  const version = createHash('sha1')
    .update(readFileSync(`dist/cjs/${file}`))
    .digest('hex')
    .slice(0, 12);
  const contents = `import { findBundle } from './src/node/loader.ts';
    const filename = __filename.replace(/[^\\\\/]*$/, '${file}');
    const run = findBundle(filename, '${version}');
    const own = { exports: {} };
    if (run) run(own, require, filename);
    module.exports = run ? own.exports : require('./${file}');`;
  // Node and other tools look for the names of the exports in this file's text.
  const names = name === 'engine' ? [] : ['__esModule', ...(await exportsOf(entry))];
  await bundle('cjs', {
    stdin: { contents, resolveDir: '.' },
    outdir: undefined,
    outfile: `dist/cjs/${name}.js`,
    external: ['*.bundle.js'],
    footer: { js: names.map((key) => `0 && (exports.${key} = 0);`).join('\n') },
    logOverride: { 'commonjs-variable-in-esm': 'silent' },
  });
}

rmSync('dist', { recursive: true, force: true });

await bundle('esm', { entryPoints: ['src/engine.ts'] });
await bundleBehindLoader('engine', 'src/engine.ts');
const api = await exportsOf('src/index.ts');
writeFileSync('dist/esm/index.js', `export { ${api.join(', ')} } from './engine.js';\n`);
writeFileSync(
  'dist/cjs/index.js',
  `'use strict';\nconst engine = require('./engine.js');\nObject.defineProperty(exports, '__esModule', { value: true });\n` +
    api.map((name) => `exports.${name} = engine.${name};\n`).join(''),
);

for (const name of ['ts-mockito', 'mock-extended']) {
  const entry = `src/drop-in/${name}/index.ts`;
  await bundle('esm', { entryPoints: { [name]: entry }, plugins: [sharedEngine] });
  await bundleBehindLoader(name, entry, [sharedEngine]);
}

const adapter = (name) => ({ [name]: `src/setup/${name}/index.ts` });
await bundle('esm', { entryPoints: { ...adapter('jest'), ...adapter('vitest') } });
await bundle('cjs', { entryPoints: adapter('jest'), footer });
await bundle('esm', { entryPoints: adapter('mocha'), plugins: [sharedEngine] });
await bundle('cjs', { entryPoints: adapter('mocha'), footer, plugins: [sharedEngine] });

await bundle('cjs', {
  entryPoints: {
    index: 'src/type-reader/index.ts',
    compiler: 'src/type-reader/compiler/main.ts',
    launcher: 'src/type-reader/launcher.ts',
    source: 'src/type-reader/source/index.ts',
  },
  outdir: 'dist/type-reader',
  outExtension: { '.js': '.cjs' },
});
await bundle('esm', {
  entryPoints: { main: 'src/cli/main.ts', probe: 'src/migrate/probe.ts' },
  outdir: 'dist/cli',
  // Each command loads only its own code.
  splitting: true,
  chunkNames: '[name]-[hash]',
  banner: {},
  define: {},
});

await bundle('cjs', {
  entryPoints: { hooks: 'src/audit/hooks/index.ts' },
  outdir: 'dist/audit',
  outExtension: { '.js': '.cjs' },
});
const eslint = { entryPoints: { eslint: 'src/eslint/index.ts' } };
await bundle('esm', eslint);
await bundle('cjs', { ...eslint, footer: { js: 'module.exports = module.exports.default;' } });

const licenceOf = (name) =>
  `${name}\n\n${readFileSync(`node_modules/${name}/${readdirSync(`node_modules/${name}`).find((file) => /^license$/i.test(file))}`, 'utf8')}`;
writeFileSync('dist/THIRD-PARTY-LICENSES', INLINED.map(licenceOf).join('\n\n'));
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
  for (const folder of ['type-reader/compiler', 'cli', 'migrate', 'syntax', 'audit'])
    rmSync(`dist/esm/types/${folder}`, { recursive: true });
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
