import { digestOf, type Fingerprint, isFileUnchanged, readSource } from './inputs.js';
import { parser } from './parser.js';
import type { Creation, Report } from './report.js';

/** What a report needs from one of the project's own modules. */
export interface Dependency {
  /** Of the whole file. While that is unchanged, it need not be parsed. */
  fingerprint: Fingerprint;
  /** The exports that the types refer to, and the digest of their slice. Without these, any edit counts. */
  slice?: { names: string[]; digest: string };
}

export function isDependencyUnchanged(path: string, { fingerprint, slice }: Dependency): boolean {
  if (isFileUnchanged(path, fingerprint)) return true;
  try {
    return (
      slice !== undefined &&
      digestOf(parser().parseSource(path, readSource(path)).sliceOfExports(slice.names).text) === slice.digest
    );
  } catch {
    // It is gone, or does not parse.
    return false;
  }
}

/** The report for a file that has been edited since, with each creation in its new place. Nothing if a type is new or may have changed. */
export function afterEdit(file: string, report: Report): Report | undefined {
  const creations: Creation[] = [];
  try {
    const callees = report.creations.map(({ callee }) => callee);
    for (const call of parser().parseSource(file, readSource(file)).calls(callees)) {
      if (call.defaults === 'none' && !report.isForAll) continue;
      const key = digestOf(call.slice().text);
      const known = report.creations.find((creation) => creation.key === key);
      if (known ? !report.isDeep && /deep|hidden/.test(call.defaults) : !report.otherCalls.includes(key))
        return undefined;
      if (known) creations.push({ ...known, start: call.start, end: call.end });
    }
  } catch {
    return undefined;
  }
  return { ...report, creations, hasAllCreations: false };
}
