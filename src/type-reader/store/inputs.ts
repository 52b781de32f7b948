import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TextDecoder } from 'node:util';
import { importsIn } from '../../core/base/source-text.js';

/**
 * A digest of the contents, and a stamp of the size and times. The digest decides, and an unchanged stamp only
 * spares computing it. A package's file may have the stamp alone.
 */
export type Fingerprint = [digest: string, stamp?: string];

/** All that the compiler has learnt from the disk, by path. A report holds while none of it has changed. */
export interface Inputs {
  files: Record<string, Fingerprint>;
  folders: Record<string, Fingerprint>;
  /** The project's own modules. Only their outlines count here, and each report has the slices that it depends on. */
  modules: Record<string, Fingerprint>;
  /** Whether each path existed. A new file can change what an import means. */
  probes: Record<string, boolean>;
}

export const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;
export const CONFIG_FILE = /^tsconfig(?:\..+)?\.json$/;
const PACKAGED_DECLARATION = /^(.*\/node_modules\/.*)\.d\.([cm]?)ts$/;

/** File times can be this coarse, so a second edit within it may leave them as they are. */
const CLOCK_TICK = 2000;
const UNREADABLE = 'unreadable';

/** 64 bits of two multiplying hashes. Loading `node:crypto` would take longer than reading the whole cache. */
export function digestOf(text: string): string {
  let [a, b] = [0x811c9dc5, text.length];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    a = Math.imul(a ^ code, 0x01000193);
    b = Math.imul(((b << 5) | (b >>> 27)) ^ code, 0x9e3779b1);
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

export function readSource(path: string): string {
  return new TextDecoder().decode(readFileSync(path));
}

/** The packages that a text imports. Aliases of the project's own modules look the same. */
export function packagesIn(text: string): string[] {
  return importsIn(text).filter((name) => /^[@\w]/.test(name));
}

/** Whether a file can change types in files that do not import it. */
export function isAmbient(text: string): boolean {
  return (
    /\bdeclare\s+(?:global|module)\b|^\/\/\/\s*<reference/m.test(text) ||
    !/^(?:im|ex)port\b|^\s*import\s[^=\n]*['"{]/m.test(text)
  );
}

interface Kind {
  /** The paths whose times and sizes change whenever the digest does. */
  stamped(path: string): string[];
  digest(path: string): string;
}

const FILE: Kind = { stamped: (path) => [path], digest: (path) => digestOf(readFileSync(path, 'latin1')) };

/**
 * A folder's digest has only what can change types in files that import nothing from it, so that most edits in the
 * folder outdate no report.
 */
const FOLDER: Kind = {
  stamped: (path) => [
    path,
    ...readdirSync(path).flatMap((name) => (TYPESCRIPT_FILE.test(name) ? join(path, name) : [])),
  ],
  digest(path) {
    const facts = readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
      const { name } = entry;
      if (name[0] === '.' || name === 'node_modules') return [];
      if (!entry.isFile() || CONFIG_FILE.test(name)) return [name];
      if (!TYPESCRIPT_FILE.test(name)) return [];
      const text = readSource(join(path, name));
      // A package that any file imports may add to the types of another.
      return isAmbient(text) ? [name] : packagesIn(text);
    });
    return digestOf([...new Set(facts)].sort().join('/'));
  },
};

/** How a module can change a type that does not refer to it: by what it adds to other modules, or brings into the program. */
const MODULE: Kind = {
  stamped: (path) => [path],
  digest(path) {
    const text = readSource(path);
    return digestOf(isAmbient(text) ? text : [...new Set(importsIn(text))].join('\n'));
  },
};

const KINDS = { files: FILE, folders: FOLDER, modules: MODULE };

export function noInputs(): Inputs {
  return { files: {}, folders: {}, modules: {}, probes: {} };
}

export function isOwnModule(path: string): boolean {
  return TYPESCRIPT_FILE.test(path) && !/[\\/]node_modules[\\/]|\.d\.[cm]?ts$/.test(path);
}

/** Gives no stamp if a file was changed after `settledBy`, since a second edit might then leave the same stamp. */
function stampOf(paths: string[], settledBy = Infinity): string | undefined {
  const all = paths.map((path) => statSync(path));
  if (all.some(({ ctimeMs }) => ctimeMs > settledBy)) return undefined;
  return all.map(({ size, mtimeMs, ctimeMs }) => `${size} ${mtimeMs} ${ctimeMs}`).join();
}

function fingerprintOf(kind: Kind, path: string): Fingerprint {
  try {
    const stamp = stampOf(kind.stamped(path), Date.now() - CLOCK_TICK);
    if (stamp === undefined) return [kind.digest(path)];
    // The declaration files of packages are most of the bytes, and are seldom touched without being changed, so
    // they get no digest.
    return [PACKAGED_DECLARATION.test(path) ? '' : kind.digest(path), stamp];
  } catch {
    return [UNREADABLE];
  }
}

/** To be called before the path is read, so that an edit in between outdates the report. */
export function noteInput(inputs: Inputs, kind: keyof typeof KINDS, path: string): void {
  inputs[kind][path] ??= fingerprintOf(KINDS[kind], path);
  if (kind === 'files' && isOwnModule(path)) noteInput(inputs, 'modules', path);
}

/** Drops the probes that other inputs imply, since each costs every later run a system call. */
export function dropImpliedProbes({ files, probes }: Inputs): void {
  const present = Object.keys(probes).filter((path) => probes[path]);
  for (const path of present) {
    if (path in files) delete probes[path];
    for (let above = dirname(path); above !== dirname(above); above = dirname(above)) delete probes[above];
  }
  // A package's declaration file stands for its source, should a later version ship that too.
  for (const path of Object.keys(files)) {
    const [, stem, format] = PACKAGED_DECLARATION.exec(path) ?? [];
    if (stem) for (const ending of ['ts', 'tsx']) delete probes[`${stem}.${format}${ending}`];
  }
}

function isUnchanged(kind: Kind, path: string, [digest, stamp]: Fingerprint): boolean {
  try {
    return (stamp !== undefined && stampOf(kind.stamped(path)) === stamp) || kind.digest(path) === digest;
  } catch {
    return digest === UNREADABLE;
  }
}

/** Roughly how many system calls it takes to check the inputs. A folder's stamp has one part for each of its files. */
export function countChecks({ files, folders, modules, probes }: Inputs): number {
  const inFolders = Object.values(folders).map(([, stamp]) => stamp?.split(',').length ?? 1);
  return (
    Object.keys({ ...files, ...modules, ...probes }).length + inFolders.reduce((sum, each) => sum + each, 0)
  );
}

export function isFileUnchanged(path: string, known: Fingerprint): boolean {
  return isUnchanged(FILE, path, known);
}

export function areUnchanged({ files, folders, modules, probes }: Inputs): boolean {
  return (
    Object.entries(files).every(([path, known]) => isUnchanged(FILE, path, known)) &&
    Object.entries(folders).every(([path, known]) => isUnchanged(FOLDER, path, known)) &&
    Object.entries(modules).every(([path, known]) => isUnchanged(MODULE, path, known)) &&
    Object.entries(probes).every(([path, existed]) => existsSync(path) === existed)
  );
}
