// Leaves out of an entry what a passing test seldom needs. The source imports it as usual. In a lean bundle,
// each of its functions loads the part and hands the call on, and the part imports the rest from the entry.
import { readdirSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { bannerFor, bundle, GLOBALS, versionOf } from './bundling.js';

const filesIn = (folder, except = []) =>
  readdirSync(folder)
    .filter((name) => !except.includes(name))
    .map((name) => `${folder}/${name}`);

/** Code outside a part may import only its functions. Anything else fails the build. */
const PARTS = {
  // The runners ask for a mock's name in passing tests too, and errors must be of the entry's own classes.
  reports: filesIn('src/core/report', ['error.ts', 'names.ts', 'texts.ts']),
  scripts: ['src/core/api/record.ts', 'src/core/api/action-builder.ts', 'src/core/engine/describe/labels.ts'],
  spies: filesIn('src/core/doubles/spy'),
};

const idOf = (path) => relative('.', path).replaceAll('\\', '/').replace(/\.js$/, '.ts');
const partOf = (id) => Object.keys(PARTS).find((name) => PARTS[name].includes(id));
const functionsOf = (id) =>
  [...readFileSync(id, 'utf8').matchAll(/^export function (\w+)/gm)].map(([, name]) => name);
const generated = (contents) => ({ contents, resolveDir: resolve('.'), loader: 'js' });

/** Writes the part, and gives the names that it imports from the entry, by module. */
async function buildPart(name) {
  const toEntry = ({ path, resolveDir }) => {
    const id = idOf(resolve(resolveDir, path));
    return partOf(id) === name ? undefined : { path: id, external: true };
  };
  const options = {
    stdin: generated(PARTS[name].map((id) => `export { ${functionsOf(id)} } from './${id}';`).join('\n')),
    plugins: [{ name: 'entry', setup: (build) => build.onResolve({ filter: /^\./ }, toEntry) }],
    outdir: undefined,
  };
  await bundle('cjs', {
    ...options,
    outfile: `dist/parts/${name}.cjs`,
    banner: bannerFor("require('globals')"),
  });
  const { text } = (await bundle('esm', { ...options, write: false })).outputFiles[0];
  const imports = {};
  for (const [, list, id] of text.matchAll(/^import \{([^}]*)\} from "(.*)";/gm))
    imports[id] = new Set([
      ...(imports[id] ?? []),
      ...list.split(',').map((each) => each.trim().split(' ')[0]),
    ]);
  return Object.entries(imports);
}

function loaderOf(name, imports) {
  const table = imports.map(
    ([id, names], index) => `'${id}': { ${[...names].map((each) => `${each}: m${index}.${each}`)} }`,
  );
  return `${imports.map(([id], index) => `import * as m${index} from './${id}';`).join('\n')}
    import { loadPart } from './src/host/parts.ts';
    let loaded;
    export function ${name}Part() {
      return loaded ??= loadPart('${name}', '${versionOf(`dist/parts/${name}.cjs`)}', { globals: { ${GLOBALS} }, ${table} });
    }`;
}

function standInFor(id, name) {
  const forward = (each) => `export function ${each}(...args) { return ${name}Part().${each}(...args); }`;
  return `import { ${name}Part } from 'part:${name}';\n${functionsOf(id).map(forward).join('\n')}`;
}

/** Writes the parts, and gives the plugin that makes a bundle lean. */
export async function buildParts() {
  const loaders = {};
  for (const name of Object.keys(PARTS)) loaders[name] = loaderOf(name, await buildPart(name));
  return {
    name: 'lean',
    setup(build) {
      build.onResolve({ filter: /^part:/ }, ({ path }) => ({
        path: path.slice('part:'.length),
        namespace: 'part',
      }));
      build.onLoad({ filter: /./, namespace: 'part' }, ({ path }) => generated(loaders[path]));
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const name = partOf(idOf(path));
        return name && generated(standInFor(idOf(path), name));
      });
    },
  };
}
