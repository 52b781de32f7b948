// Keeps the caches on the disk. Whatever is stored can be made again, so no failure here is worth telling the user.

import { realJson } from '../core/base/unspied.js';
import { orNothing } from '../core/base/values.js';
import { pristine } from './files.js';
import { nodeModule } from './node.js';

const { 'node:fs': fs, 'node:os': os, 'node:path': path } = pristine;

const KEPT_FOR = 7 * 24 * 3_600_000;

export function findAbove(file: string, name: string): string | undefined {
  const folder = path.dirname(file);
  if (fs.existsSync(path.join(folder, name))) return path.join(folder, name);
  return folder === path.dirname(folder) ? undefined : findAbove(folder, name);
}

/** Only a folder that nobody else can write to is trusted. */
export function privateFolder(): string | undefined {
  const uid = nodeModule('process').getuid?.();
  const folder = path.join(os.tmpdir(), `mockwright-cache-${uid ?? 'user'}`);
  return orNothing(() => {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid: owner, mode } = fs.statSync(folder);
    return uid === undefined || (owner === uid && (mode & 0o022) === 0) ? folder : undefined;
  });
}

/** Where things are kept for a source file: in the project, or if that cannot be written, among the temporary files. */
export function* pathsFor(file: string, name: string): Generator<string> {
  const modules = findAbove(file, 'node_modules');
  if (modules) yield path.join(modules, '.cache', name);
  const fallback = privateFolder();
  if (fallback) yield path.join(fallback, name);
}

/** The first line of a stored file. */
function checksumOf(contents: Uint8Array | string, seed: number): string {
  return `${nodeModule('zlib').crc32(contents, seed).toString(16).padStart(8, '0')}\n`;
}

/** What is stored under the name, from each place where its checksum is right. `seed` has to be the one that it was stored with. */
export function* readStoredBytes(file: string, name: string, seed = 0): Generator<Buffer> {
  for (const place of pathsFor(file, name)) {
    const whole = orNothing(() => fs.readFileSync(place));
    const contents = whole?.subarray(whole.indexOf('\n') + 1);
    if (contents && whole?.toString('latin1', 0, 9) === checksumOf(contents, seed)) yield contents;
  }
}

/** Others may read or write the same name meanwhile, so it appears whole or not at all. Gives its path. */
export function storeBytes(
  file: string,
  name: string,
  contents: Uint8Array | string,
  seed = 0,
): string | undefined {
  const process = nodeModule('process');
  for (const place of pathsFor(file, name)) {
    const draft = `${place}.${process.pid}.${process.uptime()}`;
    try {
      fs.mkdirSync(path.dirname(place), { recursive: true });
      fs.writeFileSync(draft, checksumOf(contents, seed));
      fs.appendFileSync(draft, contents);
      fs.renameSync(draft, place);
      return place;
    } catch {
      // The next place may do.
      orNothing(() => fs.rmSync(draft));
    }
  }
  return undefined;
}

export function* readStored<T>(file: string, name: string): Generator<T> {
  for (const bytes of readStoredBytes(file, name)) yield realJson.parse(bytes.toString()) as T;
}

export function store(file: string, name: string, value: unknown): string | undefined {
  return storeBytes(file, name, realJson.stringify(value));
}

/** Removes the files that were stored long before the one at this path, in the same folder. */
export function dropOlderThan(stored: string | undefined): void {
  // A test may have faked the clock, so the new file tells the time.
  const timeOf = (file: string): number => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? NaN;
  if (!stored) return;
  const [folder, limit] = [path.dirname(stored), timeOf(stored) - KEPT_FOR];
  for (const name of fs.readdirSync(folder))
    if (timeOf(path.join(folder, name)) < limit) fs.rmSync(path.join(folder, name), { force: true });
}
