import { dropOlderThan, readStored, store } from '../../node/store.js';
import { afterEdit, type Dependency, isDependencyUnchanged, storedParsing } from './dependencies.js';
import {
  areUnchanged,
  countChecks,
  digestOf,
  type Fingerprint,
  type Inputs,
  isFileUnchanged,
  noInputs,
} from './inputs.js';
import type { Report, Server } from './report.js';

/** What the cache holds for one source file. */
export interface Entry {
  report: Report;
  /** Of the file, as it was when the report was made. */
  fingerprint: Fingerprint;
  dependencies: Record<string, Dependency>;
  /** The inputs that are checked at every read. */
  alwaysChecked: Inputs;
  /** The name under which all other inputs are stored. The files of one compiler run share those. */
  commonInputs: string;
}

/** So many of the project's files can be checked in about 2 ms. */
const FILES_ALWAYS_CHECKED = 200;
/** Checking the shared inputs is slow, so one run checks them again only after this many milliseconds. */
const TRUSTED_FOR = 2000;

/** The same in all workers of one run of the tests. */
export const RUN = process.send ? process.ppid : process.pid;

const entryName = (file: string): string => `mockwright/${digestOf(file)}`;

function areCommonUnchanged(file: string, name: string): boolean {
  const now = Number(process.hrtime.bigint() / 1_000_000n);
  for (const { run, at } of readStored<{ run: number; at: number }>(file, `${name}.checked`)) {
    if (run === RUN && at <= now && now - at < TRUSTED_FOR) return true;
  }
  const [inputs] = readStored<Inputs>(file, name);
  if (!inputs || !areUnchanged(inputs)) return false;
  store(file, `${name}.checked`, { run: RUN, at: now });
  return true;
}

/** The report that is stored for a file, and whether it still holds. */
export function readCache(file: string): { report: Report; isCurrent: boolean } | undefined {
  let outdated: Report | undefined;
  for (const { report, fingerprint, dependencies, alwaysChecked, commonInputs } of readStored<Partial<Entry>>(
    file,
    entryName(file),
  )) {
    if (!report || !fingerprint || !dependencies || !alwaysChecked || !commonInputs) continue;
    const parse = storedParsing(file, commonInputs);
    const holds =
      areUnchanged(alwaysChecked) &&
      areCommonUnchanged(file, commonInputs) &&
      Object.entries(dependencies).every(([path, known]) => isDependencyUnchanged(path, known, parse));
    const current = holds && (isFileUnchanged(file, fingerprint) ? report : afterEdit(file, report, parse));
    if (current) return { report: current, isCurrent: true };
    outdated = report;
  }
  return outdated && { report: outdated, isCurrent: false };
}

/** Stores the inputs that all reports of one compiler run share, and gives the part of their entries that refers to them. */
export function storeInputs(file: string, all: Inputs): Pick<Entry, 'alwaysChecked' | 'commonInputs'> {
  const only = <T>(record: Record<string, T>, isKept: (path: string) => boolean): Record<string, T> =>
    Object.fromEntries(Object.entries(record).filter(([path]) => isKept(path)));
  const isOwn = (path: string): boolean => !/[\\/]node_modules[\\/]/.test(path);
  const inputs = { ...all, files: only(all.files, (path) => !(path in all.modules)) };
  const own = {
    ...inputs,
    files: only(inputs.files, isOwn),
    probes: only(inputs.probes, isOwn),
    folders: only(inputs.folders, isOwn),
  };
  const commonInputs = `mockwright-runs/${digestOf(JSON.stringify(inputs))}`;
  dropOlderThan(store(file, commonInputs, inputs));
  return {
    commonInputs,
    alwaysChecked: countChecks(own) <= FILES_ALWAYS_CHECKED ? own : noInputs(),
  };
}

export function storeEntry(file: string, entry: Entry): void {
  store(file, entryName(file), entry);
}

/** The server that the stored report names, whether that report still holds or not. */
export function storedServerOf(file: string): Server | undefined {
  const [entry] = readStored<Partial<Entry>>(file, entryName(file));
  return entry?.report?.server;
}
