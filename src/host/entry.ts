import { builtin } from './node.js';
import { compileBundle, type Bundle } from './realm.js';

/** The bundle of a CommonJS entry. Nothing if it is not to be had from the disk, as after a bundler has moved this code. */
export function findBundle(filename: string, version: string): Bundle | undefined {
  try {
    return compileBundle(filename, version, () => builtin('fs')!.readFileSync(filename, 'utf8'));
  } catch {
    return undefined;
  }
}
