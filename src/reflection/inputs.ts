import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The digest decides. An unchanged stamp only spares computing it. */
type Fingerprint = [digest: string, stamp?: string];

/** All that the compiler has learnt from the disk, by path. A report holds while none of it has changed. */
export interface Inputs {
  files: Record<string, Fingerprint>;
  folders: Record<string, Fingerprint>;
  /** Whether each path existed. A new file can change what an import means. */
  probes: Record<string, boolean>;
}

export const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;
export const CONFIG_FILE = /^tsconfig(?:\..+)?\.json$/;
const PACKAGED_DECLARATION = /^(.*\/node_modules\/.*)\.d\.([cm]?)ts$/;

/** File times can be this coarse, so a second edit within it may leave them as they are. */
const CLOCK_TICK = 2000;
const UNREADABLE = 'unreadable';

export function digestOf(contents: string | Buffer): string {
  return createHash('sha256').update(contents).digest('base64url').slice(0, 22);
}

/** Whether a file can change types in files that do not import it. */
export function isAmbient(path: string): boolean {
  if (!TYPESCRIPT_FILE.test(path)) return false;
  const text = readFileSync(path, 'utf8');
  return (
    /\bdeclare\s+(?:global|module)\b|^\/\/\/\s*<reference/m.test(text) || !/^(?:im|ex)port\b/m.test(text)
  );
}

interface Kind {
  /** The paths whose times and sizes change whenever the digest does. */
  stamped(path: string): string[];
  digest(path: string): string;
}

const FILE: Kind = { stamped: (path) => [path], digest: (path) => digestOf(readFileSync(path)) };

/** Of a folder, only what the compiler reads unasked counts, so that most edits in it cost nothing. */
const FOLDER: Kind = {
  stamped: (path) => [
    path,
    ...readdirSync(path).flatMap((name) => (TYPESCRIPT_FILE.test(name) ? join(path, name) : [])),
  ],
  digest(path) {
    const names = readdirSync(path, { withFileTypes: true })
      .filter(({ name }) => name[0] !== '.' && name !== 'node_modules')
      .filter((entry) => !entry.isFile() || CONFIG_FILE.test(entry.name) || isAmbient(join(path, entry.name)))
      .map(({ name }) => name);
    return digestOf(names.sort().join('/'));
  },
};

const KINDS = { files: FILE, folders: FOLDER };

/** None if anything was changed after `settledBy`. */
function stampOf(paths: string[], settledBy = Infinity): string | undefined {
  const all = paths.map((path) => statSync(path));
  if (all.some(({ ctimeMs }) => ctimeMs > settledBy)) return undefined;
  return all.map(({ size, mtimeMs, ctimeMs }) => `${size} ${mtimeMs} ${ctimeMs}`).join();
}

function fingerprintOf(kind: Kind, path: string): Fingerprint {
  try {
    const stamp = stampOf(kind.stamped(path), Date.now() - CLOCK_TICK);
    return stamp === undefined ? [kind.digest(path)] : [kind.digest(path), stamp];
  } catch {
    return [UNREADABLE];
  }
}

/** To be called before the path is read, so that an edit in between outdates the report. */
export function noteInput(inputs: Inputs, kind: keyof typeof KINDS, path: string): void {
  inputs[kind][path] ??= fingerprintOf(KINDS[kind], path);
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

export function areUnchanged({ files, folders, probes }: Inputs): boolean {
  return (
    Object.entries(files).every(([path, known]) => isUnchanged(FILE, path, known)) &&
    Object.entries(folders).every(([path, known]) => isUnchanged(FOLDER, path, known)) &&
    Object.entries(probes).every(([path, existed]) => existsSync(path) === existed)
  );
}
