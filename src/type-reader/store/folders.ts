import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { digestOf } from './inputs.js';

// Whatever is stored can be made again, so no failure here is worth telling the user.

export function findAbove(file: string, name: string): string | undefined {
  for (let folder = dirname(file); ; folder = dirname(folder)) {
    if (existsSync(join(folder, name))) return join(folder, name);
    if (folder === dirname(folder)) return undefined;
  }
}

/** Only a folder that nobody else can write to is trusted. */
export function privateFolder(): string | undefined {
  const uid = process.getuid?.();
  const folder = join(tmpdir(), `mockwright-cache-${uid ?? 'user'}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid: owner, mode } = statSync(folder);
    return uid === undefined || (owner === uid && (mode & 0o022) === 0) ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** Where things are kept for a source file: in the project, or if that cannot be written, among the temporary files. */
export function* pathsFor(file: string, name: string): Generator<string> {
  const modules = findAbove(file, 'node_modules');
  if (modules) yield join(modules, '.cache', name);
  const fallback = privateFolder();
  if (fallback) yield join(fallback, name);
}

/** The value that is stored under the name, from each place where its checksum is right. */
export function* readStored<T>(file: string, name: string): Generator<T> {
  for (const path of pathsFor(file, name)) {
    try {
      const [checksum, json = ''] = readFileSync(path, 'utf8').split('\n');
      if (checksum === digestOf(json)) yield JSON.parse(json) as T;
    } catch {
      // Missing.
    }
  }
}

/** Others may read or write the same name meanwhile, so it appears whole or not at all. Gives its path. */
export function store(file: string, name: string, value: unknown): string | undefined {
  const json = JSON.stringify(value);
  for (const path of pathsFor(file, name)) {
    const draft = `${path}.${process.pid}.${process.hrtime.bigint()}`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      try {
        writeFileSync(draft, `${digestOf(json)}\n${json}`);
        renameSync(draft, path);
      } finally {
        rmSync(draft, { force: true });
      }
      return path;
    } catch {
      // The next place may do.
    }
  }
  return undefined;
}
