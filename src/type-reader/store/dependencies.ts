import { orNothing } from '../../core/base/values.js';
import { readStored, store } from '../../node/store.js';
import type { ParsedSource } from '../source/index.js';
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

/** Gives what `compute` learns from a file's text. `question` holds all else that the answer depends on. */
export type Parsing = <T>(path: string, question: unknown, compute: (source: ParsedSource) => T) => T;

/**
 * An edit that changes no type starts no compiler, so the entry keeps its old fingerprints. Each later run would load
 * the parser again, which takes longer than all the rest of reading the cache. So its answers are stored too, beside `name`.
 */
export function storedParsing(file: string, name: string): Parsing {
  return <T>(path: string, question: unknown, compute: (source: ParsedSource) => T): T => {
    const text = readSource(path);
    const [place, digest] = [`${name}.${digestOf(JSON.stringify([path, question]))}`, digestOf(text)];
    for (const stored of readStored<{ digest: string; answer: T }>(file, place))
      if (stored.digest === digest) return stored.answer;
    const answer = compute(parser().parseSource(path, text));
    store(file, place, { digest, answer });
    return answer;
  };
}

export function isDependencyUnchanged(
  path: string,
  { fingerprint, slice }: Dependency,
  parse: Parsing,
): boolean {
  if (isFileUnchanged(path, fingerprint)) return true;
  if (!slice) return false;
  const digestOfSlice = (source: ParsedSource): string => digestOf(source.sliceOfExports(slice.names).text);
  // The file may be gone, or may not parse.
  return orNothing(() => parse(path, slice.names, digestOfSlice)) === slice.digest;
}

/** The report for a file that has been edited since, with each creation in its new place. Nothing if a type is new or may have changed. */
export function afterEdit(file: string, report: Report, parse: Parsing): Report | undefined {
  const creations: Creation[] = [];
  try {
    const { isForAll } = report;
    const callees = report.creations.map(({ callee }) => callee);
    const calls = parse(file, { callees, isForAll }, (source) =>
      source
        .calls(callees)
        .filter(({ defaults }) => defaults !== 'none' || isForAll)
        .map((call) => ({
          key: digestOf(call.slice().text),
          defaults: call.defaults,
          start: call.start,
          end: call.end,
        })),
    );
    for (const { key, defaults, start, end } of calls) {
      const known = report.creations.find((creation) => creation.key === key);
      if (known ? !report.isDeep && /deep|hidden/.test(defaults) : !report.otherCalls.includes(key))
        return undefined;
      if (known) creations.push({ ...known, start, end });
    }
  } catch {
    return undefined;
  }
  return { ...report, creations, hasAllCreations: false };
}
