import { type Position, project, type Site, unescapePath, userPosition } from '../core/base/location.js';
import { shared } from '../core/base/shared.js';
import { despiteSpies, keepOriginals } from '../core/base/unspied.js';
import { orNothing } from '../core/base/values.js';
import { builtin, nodeModule } from './node.js';

/** Above this size a source file is not read. docs/limits.md states it. */
export const MAX_SOURCE_BYTES = 5_000_000;

function pick<Module extends object>(module: Module | undefined, names: string): Module {
  if (module) keepOriginals(module, names.split(' '));
  return Object.fromEntries(
    names.split(' ').map((name) => [name, module && Reflect.get(module, name)]),
  ) as Module;
}

/** Taken as the library loads, since a test may mock these modules or spy on them. */
export const pristine = shared('pristine modules', () => ({
  'node:fs': pick(
    builtin('fs'),
    'appendFileSync closeSync existsSync mkdirSync openSync readFileSync readdirSync realpathSync renameSync rmSync statSync writeFileSync writeSync',
  ),
  'node:path': pick(builtin('path'), 'basename dirname isAbsolute join normalize relative resolve'),
  'node:child_process': pick(builtin('child_process'), 'spawnSync'),
  'node:module': { createRequire: builtin('module')?.createRequire },
  'node:os': pick(builtin('os'), 'tmpdir'),
  'node:util': pick(builtin('util'), 'TextDecoder'),
  // Source maps are decoded with this.
  Buffer: pick(builtin('buffer')?.Buffer, 'from'),
}));

/**
 * The path of a file that a stack or a source map names. Node and Vitest escape it as in a URL, but swc 1.16 writes
 * `file://` before a path with no escapes. So the text as it stands comes first, if there is such a file.
 */
export function pathOf(file: string): string {
  const written = file.replace(/^file:(?:\/\/\/(?=[a-z]:)|\/\/(?=\/))?/i, '');
  const path = written.replace(/\?[^\\/]*$/, '');
  const readings = [...new Set([written, path, unescapePath(path)])];
  const found = readings.length > 1 ? readings.find((each) => pristine['node:fs'].existsSync(each)) : path;
  return file.startsWith('file:') ? pristine['node:path'].resolve(found ?? path) : (found ?? path);
}

// A test may change the working folder later.
export const { root } = shared('root of the project', () => ({ root: builtin('process')?.cwd() }));

if (root)
  project.relative = (file): string => {
    const path = pristine['node:path'];
    return file.startsWith('node:')
      ? file
      : despiteSpies(() => path.relative(root, path.resolve(root, pathOf(file))));
  };

/** A source file's text. Nothing if it cannot be read, or is too large. */
export function textOf(file: string): string | undefined {
  const { 'node:fs': fs, 'node:util': util } = pristine;
  const read = (): string | undefined =>
    fs.statSync(file).size > MAX_SOURCE_BYTES
      ? undefined
      : new util.TextDecoder().decode(fs.readFileSync(file));
  return orNothing(() => despiteSpies(read));
}

/**
 * The path of a file or a folder in our `dist`. Vitest's `deps.optimizer` copies this code into its cache inside
 * node_modules, from where the package is found by name.
 */
export function distPath(name: string): string {
  const { 'node:fs': fs, 'node:path': path } = pristine;
  const own = pathOf(import.meta.url);
  const beside = path.join(path.dirname(own), '..', name);
  if (fs.existsSync(beside)) return beside;
  const manifest = nodeModule('module').createRequire(own).resolve('mockwright/package.json');
  return path.join(path.dirname(manifest), 'dist', name);
}

/** The user's line at a site, with its file as a path. The runner reads source maps to format a stack. */
export function sourcePositionOf(site: Site): Position | undefined {
  const position = builtin('fs') && userPosition(site);
  return position && { ...position, file: pathOf(position.file) };
}
