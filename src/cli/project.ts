import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  existsSync,
  lstatSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { ParseError } from '../source/syntax.js';
import { decode, type Decoded } from '../source/encoding.js';
import { listFiles } from './files.js';

export interface Change {
  path: string;
  /** Nothing for a new file. */
  before: string | undefined;
  /** Nothing for a file that is removed. */
  after: string | undefined;
  reasons: Set<string>;
  encode: Decoded['encode'];
}

/** A file cannot be edited safely. The message is why, as the user reads it. */
export class Unsafe extends Error {}

/** Runs an edit, and gives the reason if it is not safe. */
export function whyUnsafe(edit: () => void): string | undefined {
  try {
    edit();
    return undefined;
  } catch (error) {
    if (error instanceof Unsafe || error instanceof ParseError) return error.message;
    throw error;
  }
}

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

/**
 * The files of a project, and the changes to them. A change is pending until it is kept or taken back. In between, it can be
 * written for a tool to judge. A dry run writes nothing.
 */
export class Project {
  readonly files: string[];
  /** What the user has to do by hand, as it is printed. */
  readonly leftOver = new Set<string>();
  readonly confirmed = new Set<string>();
  readonly unconfirmed = new Set<string>();
  hasWriteFailed = false;
  private readonly changed = new Map<string, Change>();
  /** For each file with a pending change, its last kept change, if any. */
  private readonly pending = new Map<string, Change | undefined>();

  /** What each changed file held on the disk when it was last read or written. Nothing for a file that was not there. */
  private readonly onDisk = new Map<string, string | undefined>();

  constructor(
    readonly root: string,
    readonly isDryRun: boolean,
  ) {
    this.files = listFiles(root, (folder, error) =>
      this.leave(folder, `it cannot be read (${error.message})`),
    );
  }

  exists(path: string): boolean {
    const change = this.changed.get(path);
    return change
      ? change.after !== undefined
      : lstatSync(join(this.root, path), { throwIfNoEntry: false }) !== undefined;
  }

  relative(path: string): string {
    return relative(this.root, path).split(sep).join('/') || '.';
  }

  isChanged(path: string): boolean {
    return this.changed.has(path);
  }

  isPending(path: string): boolean {
    return this.pending.has(path);
  }

  isLink(path: string): boolean {
    return lstatSync(join(this.root, path), { throwIfNoEntry: false })?.isSymbolicLink() === true;
  }

  /** The text with all changes so far. */
  read(path: string): string {
    return this.changed.get(path)?.after ?? this.load(path).text;
  }

  /** Without a text, it removes the file. */
  change(path: string, after: string | undefined, reason: string): void {
    const earlier = this.changed.get(path);
    const loaded = !earlier && this.exists(path) ? this.load(path) : undefined;
    if ((earlier ? earlier.after : loaded?.text) === after) return;
    if (this.isLink(path)) throw new Unsafe('it is a link');
    if (loaded && (statSync(join(this.root, path)).mode & 0o222) === 0) throw new Unsafe('it is read-only');
    const start = earlier ?? {
      path,
      before: loaded?.text,
      reasons: [],
      encode: loaded?.encode ?? ((text: string): Buffer => Buffer.from(text)),
    };
    if (!earlier) this.onDisk.set(path, loaded?.text);
    if (!this.pending.has(path)) this.pending.set(path, earlier);
    this.changed.set(path, { ...start, after, reasons: new Set([...start.reasons, reason]) });
  }

  /** Writes the pending changes of these files, or of all. One that cannot be written is dropped. */
  write(paths = [...this.pending.keys()]): void {
    for (const path of paths.filter((each) => this.pending.has(each))) {
      const change = this.changed.get(path)!;
      try {
        this.put(change, change.after);
      } catch (error) {
        this.forget(path);
        this.hasWriteFailed = true;
        this.leave(path, `it could not be written, and is as it was (${(error as Error).message})`);
      }
    }
  }

  keep(...paths: string[]): void {
    this.write(paths.length > 0 ? paths : undefined);
    for (const path of paths.length > 0 ? paths : [...this.pending.keys()]) this.pending.delete(path);
  }

  takeBack(...paths: string[]): void {
    for (const path of (paths.length > 0 ? paths : [...this.pending.keys()]).filter((each) =>
      this.pending.has(each),
    )) {
      const [change, kept] = [this.changed.get(path)!, this.pending.get(path)];
      try {
        this.put(change, kept ? kept.after : change.before);
      } catch (error) {
        this.hasWriteFailed = true;
        this.leave(
          path,
          `a trial edit could not be taken back (${(error as Error).message})`,
          'Look at its difference.',
        );
      }
      this.forget(path);
    }
  }

  confirm(fact: string): void {
    this.confirmed.add(`  ${fact}.`);
  }

  cannotConfirm(path: string, why: string): void {
    this.unconfirmed.add(`  ${path}: ${why}.`);
  }

  leave(path: string, why: string, ...advice: string[]): void {
    this.leftOver.add([`  ${path}: ${why}.`, ...advice.map((line) => `    ${line}`)].join('\n'));
  }

  /** Runs an edit of one file. If that is not safe, the user gets the advice, and the work goes on. */
  attempt(path: string, advice: () => string[], edit: () => void): void {
    const why = whyUnsafe(edit);
    if (why) this.leave(path, why, ...advice());
  }

  changes(): Change[] {
    return [...this.changed.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  private forget(path: string): void {
    const kept = this.pending.get(path);
    if (kept) this.changed.set(path, kept);
    else this.changed.delete(path);
    this.pending.delete(path);
  }

  private put({ path, encode }: Change, text: string | undefined): void {
    const file = join(this.root, path);
    const known = this.onDisk.get(path);
    if (this.isDryRun || known === text) return;
    if ((existsSync(file) ? this.load(path).text : undefined) !== known)
      throw new Error('something else has changed it meanwhile');
    if (text === undefined) rmSync(file, { force: true });
    else writeWhole(file, encode(text));
    this.onDisk.set(path, text);
  }

  private load(path: string): Decoded {
    try {
      return decode(readFileSync(join(this.root, path)));
    } catch (error) {
      throw new Unsafe(`it cannot be read (${(error as Error).message})`);
    }
  }
}
