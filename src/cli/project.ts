import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { ParseError } from '../syntax/parse.js';
import { decode, type Decoded } from './encoding.js';
import { listFiles } from './files.js';

export interface Change {
  path: string;
  /** Nothing for a new file. */
  before: string | undefined;
  after: string;
  reasons: Set<string>;
  encode: Decoded['encode'];
}

/** A file cannot be edited safely. The message is why, as the user reads it. */
export class Unsafe extends Error {}

/** The file appears whole or not at all, and keeps its mode and its owner. */
function writeWhole(path: string, bytes: Buffer): void {
  const draft = join(dirname(path), `.mockwright-${randomUUID()}`);
  const existing = statSync(path, { throwIfNoEntry: false });
  try {
    writeFileSync(draft, bytes, { flag: 'wx' });
    if (existing) chmodSync(draft, existing.mode);
    if (existing && process.getuid?.() === 0) chownSync(draft, existing.uid, existing.gid);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** The files of a project, and the changes to them. Nothing is written before `save`. */
export class Project {
  readonly files: string[];
  /** What the user has to do by hand, as it is printed. */
  readonly leftOver = new Set<string>();
  private readonly changed = new Map<string, Change>();

  constructor(private readonly root: string) {
    this.files = listFiles(root, (folder, error) =>
      this.leave(folder, `it cannot be read (${error.message})`),
    );
  }

  exists(path: string): boolean {
    return (
      this.changed.has(path) || lstatSync(join(this.root, path), { throwIfNoEntry: false }) !== undefined
    );
  }

  /** The names in a folder, those of ignored files too. */
  namesIn(folder: string): string[] {
    return readdirSync(join(this.root, folder));
  }

  isLink(path: string): boolean {
    return lstatSync(join(this.root, path), { throwIfNoEntry: false })?.isSymbolicLink() === true;
  }

  /** The text with all changes so far. */
  read(path: string): string {
    return this.changed.get(path)?.after ?? this.load(path).text;
  }

  change(path: string, after: string, reason: string): void {
    let change = this.changed.get(path);
    if (!change) {
      const loaded = this.exists(path) ? this.load(path) : undefined;
      if (loaded?.text === after) return;
      if (this.isLink(path)) throw new Unsafe('it is a link');
      if (loaded && (statSync(join(this.root, path)).mode & 0o222) === 0) throw new Unsafe('it is read-only');
      const encode = loaded ? loaded.encode : (text: string): Buffer => Buffer.from(text);
      change = { path, before: loaded?.text, after, reasons: new Set(), encode };
      this.changed.set(path, change);
    } else if (change.after === after) return;
    change.after = after;
    change.reasons.add(reason);
  }

  leave(path: string, why: string, ...advice: string[]): void {
    this.leftOver.add([`  ${path}: ${why}.`, ...advice.map((line) => `    ${line}`)].join('\n'));
  }

  /** Runs an edit of one file. If that is not safe, the user gets the advice, and the work goes on. */
  attempt(path: string, advice: () => string[], edit: () => void): void {
    try {
      edit();
    } catch (error) {
      if (!(error instanceof Unsafe || error instanceof ParseError)) throw error;
      this.leave(path, error.message, ...advice());
    }
  }

  changes(): Change[] {
    return [...this.changed.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** Tells whether all was written. */
  save(): boolean {
    const planned = this.changed.size;
    for (const { path, after, encode } of this.changes()) {
      try {
        writeWhole(join(this.root, path), encode(after));
      } catch (error) {
        this.changed.delete(path);
        this.leave(path, `it could not be written, and is as it was (${(error as Error).message})`);
      }
    }
    return this.changed.size === planned;
  }

  private load(path: string): Decoded {
    try {
      return decode(readFileSync(join(this.root, path)));
    } catch (error) {
      throw new Unsafe(`it cannot be read (${(error as Error).message})`);
    }
  }
}
