import { type Position, type Site, userPosition } from '../core/base/location.js';
import { shared } from '../core/base/shared.js';
import { builtin } from './node.js';

export function pick<Module extends object>(module: Module | undefined, names: string): Module {
  return Object.fromEntries(
    names.split(' ').map((name) => [name, module && Reflect.get(module, name)]),
  ) as Module;
}

/** Taken as the library loads, since a test may mock these modules or spy on them. */
export const pristine = shared('pristine modules', () => ({
  'node:fs': pick(
    builtin('fs'),
    'existsSync mkdirSync readFileSync readdirSync realpathSync renameSync rmSync statSync writeFileSync',
  ),
  'node:path': pick(builtin('path'), 'basename dirname join resolve'),
  'node:child_process': pick(builtin('child_process'), 'spawnSync'),
  'node:module': { createRequire: builtin('module')?.createRequire },
  'node:os': pick(builtin('os'), 'tmpdir'),
  'node:url': pick(builtin('url'), 'fileURLToPath'),
}));

function unescapePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

export function pathOf(file: string): string {
  if (file.startsWith('file:')) return pristine['node:url'].fileURLToPath(file);
  const path = file.replace(/\?[^\\/]*$/, '');
  // Vitest's source maps give a path as a URL has it, with `%C3%A9` for `é`.
  return /%[\dA-F]{2}/.test(path) && !pristine['node:fs'].existsSync(path) ? unescapePath(path) : path;
}

export function textOf(file: string): string | undefined {
  try {
    return pristine['node:fs'].readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}

/**
 * A folder beside this bundle's. Vitest's `deps.optimizer` copies this code into its cache inside node_modules, from
 * where the package is found by name.
 */
export function distFolder(name: string): string {
  const { 'node:fs': fs, 'node:path': path } = pristine;
  const own = pathOf(import.meta.url);
  const beside = path.join(path.dirname(own), '..', name);
  if (fs.existsSync(beside)) return beside;
  const manifest = builtin('module')!.createRequire(own).resolve('mockwright/package.json');
  return path.join(path.dirname(manifest), 'dist', name);
}

/** Runs work that reads files through Node's own `fs`, which a test may be spying on. */
export function despiteSpies<T>(work: () => T): T {
  const fs = pristine['node:fs'];
  const real = builtin('fs')!;
  const spied = pick(real, Object.keys(fs).join(' '));
  Object.assign(real, fs);
  try {
    return work();
  } finally {
    Object.assign(real, spied);
  }
}

/** The user's line at a site, with its file as a path. The runner reads source maps to format a stack. */
export function sourcePositionOf(site: Site): Position | undefined {
  const position = builtin('fs') && despiteSpies(() => userPosition(site));
  return position && { ...position, file: pathOf(position.file) };
}
