// The one way in which the commands read and write a project's files.
import { isUtf8 } from 'node:buffer';
import {
  accessSync,
  constants,
  lstatSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import writeFileAtomic from 'write-file-atomic';
import { orNothing } from '../core/base/values.js';
import { MAX_SOURCE_BYTES } from '../node/files.js';
import { Unsafe } from './syntax.js';

export function readBytes(path: string): Buffer {
  try {
    if (statSync(path).size <= MAX_SOURCE_BYTES) return readFileSync(path);
  } catch (error) {
    throw new Unsafe(`it cannot be read (${(error as Error).message})`);
  }
  throw new Unsafe(`it is larger than ${MAX_SOURCE_BYTES / 1e6} MB`);
}

/** The text has no byte-order mark. `writeText` keeps the one that the file has. */
export function readText(path: string, bytes = readBytes(path)): string {
  if (!isUtf8(bytes)) throw new Unsafe('it is not UTF-8');
  return new TextDecoder().decode(bytes);
}

/** Throws unless the file is a plain, writable one within the root, or would be a new one there. */
export function checkEditable(root: string, path: string): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isSymbolicLink() || (stats && stats.nlink > 1)) throw new Unsafe('it is a link');
  const folder = relative(realpathSync(root), realpathSync(dirname(path)));
  if (folder.split(sep)[0] === '..' || isAbsolute(folder)) throw new Unsafe('it lies outside this folder');
  if (stats && !isWritable(path, stats.mode)) throw new Unsafe('it is read-only');
}

function isWritable(path: string, mode: number): boolean {
  // The superuser has access to any file, so the mode counts too.
  return (mode & 0o222) !== 0 && orNothing(() => accessSync(path, constants.W_OK) === undefined) === true;
}

/** Replaces a file's text whole or not at all, provided that it still is `before`. A new file has no text before. */
export function writeText(path: string, before: string | undefined, after: string): void {
  const old = lstatSync(path, { throwIfNoEntry: false }) && readBytes(path);
  if ((old && readText(path, old)) !== before) throw new Error('something else has changed it meanwhile');
  const mark = old?.subarray(0, old.length - Buffer.byteLength(before ?? '')) ?? Buffer.alloc(0);
  const bytes = Buffer.concat([mark, Buffer.from(after)]);
  // write-file-atomic 5 makes one `write` and ignores its count, so on a full disk it would rename a cut-off draft.
  // `writeFileSync` throws there, so it fills the draft.
  writeFileAtomic.sync(path, '', { tmpfileCreated: (draft) => writeFileSync(draft, bytes) });
}

/**
 * Lets the handler of a signal run, so that Ctrl-C stops a command before its next write. Node looks for signals
 * between two rounds of immediates.
 */
export async function noticeSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}
