import { lstatSync, rmSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { checkEditable, noticeSignals, readText, writeText } from '../syntax/project-files.js';
import { whyUnsafe } from '../syntax/syntax.js';
import { listFiles } from './files.js';

export interface Change {
  path: string;
  /** Nothing for a new file. */
  before: string | undefined;
  after: string;
  reasons: Set<string>;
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
    this.files = listFiles(root, ({ message }) => this.leave('.', `a folder cannot be read (${message})`));
  }

  exists(path: string): boolean {
    return (
      this.changed.has(path) || lstatSync(join(this.root, path), { throwIfNoEntry: false }) !== undefined
    );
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
    return this.changed.get(path)?.after ?? readText(join(this.root, path));
  }

  change(path: string, after: string, reason: string): void {
    const earlier = this.changed.get(path);
    const text = this.exists(path) ? this.read(path) : undefined;
    if (text === after) return;
    checkEditable(this.root, join(this.root, path));
    const start = earlier ?? { path, before: text, reasons: [] };
    if (!earlier) this.onDisk.set(path, text);
    if (!this.pending.has(path)) this.pending.set(path, earlier);
    this.changed.set(path, { ...start, after, reasons: new Set([...start.reasons, reason]) });
  }

  /** Writes the pending changes of these files, or of all. One that cannot be written is dropped. */
  async write(paths = [...this.pending.keys()]): Promise<void> {
    for (const path of paths) {
      await noticeSignals();
      try {
        if (this.pending.has(path)) this.put(path, this.read(path));
      } catch (error) {
        this.forget(path);
        this.hasWriteFailed = true;
        this.leave(path, `it could not be written, and is as it was (${(error as Error).message})`);
      }
    }
  }

  async keep(paths = [...this.pending.keys()]): Promise<void> {
    for (const path of paths) {
      await this.write([path]);
      this.pending.delete(path);
    }
  }

  takeBack(...paths: string[]): void {
    for (const path of (paths.length > 0 ? paths : [...this.pending.keys()]).filter((each) =>
      this.pending.has(each),
    )) {
      const [change, kept] = [this.changed.get(path)!, this.pending.get(path)];
      try {
        this.put(path, kept ? kept.after : change.before);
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

  private put(path: string, text: string | undefined): void {
    const [file, known] = [join(this.root, path), this.onDisk.get(path)];
    if (this.isDryRun || known === text) return;
    if (text !== undefined) writeText(file, known, text);
    else if (readText(file) === known) rmSync(file);
    else throw new Error('something else has changed it meanwhile');
    this.onDisk.set(path, text);
  }
}
