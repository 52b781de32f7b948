// Builds dist/. Every test file loads its entries anew, so each is a bundle. docs/architecture.md has the reasons.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { build } from 'esbuild';

// Bundled, because a test file would load dozens of small modules for them.
const INLINED = ['lodash', 'fast-deep-equal', 'js-tokens', 'resolve.exports'];

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Loading js-tokens builds large patterns, which only `withMocks` needs. */
const lazyLexer = {
  name: 'lazy lexer',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^js-tokens$/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'lazy' }));
    onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "export default (code) => require('js-tokens')(code);",
      resolveDir: '.',
    }));
  },
};

function compile(format, options) {
  return build({
    write: false,
    outdir: `dist/${format}`,
    format,
    bundle: true,
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    platform: 'node',
    target: 'es2022',
    // Assigning a class's fields is faster than defining them, in code that runs only a few times.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    banner: { js: "'use strict';" },
    define: format === 'cjs' ? { 'import.meta.url': '__filename' } : {},
    logLevel: 'warning',
    ...options,
    plugins: [lazyLexer, ...(options.plugins ?? [])],
  });
}

async function bundle(format, options) {
  for (const { path, text } of (await compile(format, options)).outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
}

const bundleText = (format, name, contents, options) =>
  bundle(format, {
    stdin: { contents, resolveDir: '.' },
    outdir: undefined,
    outfile: `dist/${format}/${name}.js`,
    logOverride: { 'commonjs-variable-in-esm': 'silent' },
    ...options,
  });

/** Makes an entry import the engine's bundle, in place of holding a copy. */
const sharedEngine = {
  name: 'shared engine',
  setup: ({ onResolve, initialOptions }) =>
    onResolve({ filter: /\/(shared\/index|tracker\/index|api\/helpers)\.js$/ }, () => ({
      path: initialOptions.format === 'esm' ? '#engine' : './engine.js',
      external: true,
    })),
};

async function exportsOf(entry) {
  const { metafile } = await compile('esm', { entryPoints: [entry], metafile: true });
  return Object.values(metafile.outputs)[0].exports;
}

/** A CommonJS bundle whose exports are plain properties. The bundler's getters would run at every `when` and `any`. */
async function bundleAsCommonJs(name, entry, plugins) {
  const names = (await exportsOf(entry)).map((key) => [key, `exported_${key}`]);
  const contents = `import { ${names.map((pair) => pair.join(' as ')).join()} } from './${entry}';
    module.exports = { ${names.map((pair) => pair.join(': ')).join()} };
    Object.defineProperty(module.exports, '__esModule', { value: true });`;
  await bundleText('cjs', name, contents, { plugins });
}

/** Writes `name.bundle.js`, and as `name.js` the loader that runs it. */
async function bundleBehindLoader(name, entry, plugins) {
  const file = `${name}.bundle.js`;
  await bundleAsCommonJs(`${name}.bundle`, entry, plugins);
  const contents = `import { runBundle } from './src/node/loader.ts';
    module.exports = runBundle(__filename.replace(/[^\\\\/]*$/, '${file}'), { require }) ?? require('./${file}');`;
  // Node and other tools look for the names of the exports in this file's text.
  const names = name === 'engine' ? [] : ['__esModule', ...(await exportsOf(entry))];
  await bundleText('cjs', name, contents, {
    external: ['*.bundle.js'],
    footer: { js: names.map((key) => `0 && (exports.${key} = 0);`).join('\n') },
  });
}

rmSync('dist', { recursive: true, force: true });

await bundle('esm', { entryPoints: ['src/engine.ts'] });
await bundleBehindLoader('engine', 'src/engine.ts');
// The `imports` of package.json send Node here, and bundlers and browsers to the plain ES module.
await bundleText(
  'esm',
  'engine.loader',
  `import { distPath } from './src/node/files.ts';
      import { runBundle } from './src/node/loader.ts';
      import { nodeModule } from './src/node/node.ts';
      const file = distPath('cjs/engine.bundle.js');
      export const { ${(await exportsOf('src/engine.ts')).join(', ')} } =
        runBundle(file) ?? nodeModule('module').createRequire(file)(file);`,
);
const api = await exportsOf('src/index.ts');
writeFileSync('dist/esm/index.js', `export { ${api.join(', ')} } from '#engine';\n`);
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
await bundleAsCommonJs('jest', adapter('jest').jest);
await bundle('esm', { entryPoints: adapter('mocha'), plugins: [sharedEngine] });
await bundleAsCommonJs('mocha', adapter('mocha').mocha, [sharedEngine]);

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
