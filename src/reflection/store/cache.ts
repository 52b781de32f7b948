import { readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readStored, store } from './folders.js';
import { areUnchanged, digestOf, type Inputs } from './inputs.js';
import type { Report } from './report.js';

/** What the cache holds for one source file. */
interface Entry {
  report: Report;
  /** The inputs that are checked at every look-up. */
  near: Inputs;
  /** The name under which all other inputs are stored. The files of one compiler run share those. */
  far: string;
}

/** So many of the project's files can be checked in about 2 ms. */
const NEAR_FILES = 200;
/** Checking the shared inputs is slow, so one run checks them again only after this many milliseconds. */
const TRUSTED_FOR = 2000;
const KEPT_FOR = 7 * 24 * 3_600_000;

/** The same in all workers of one run of the tests. */
export const RUN = process.send ? process.ppid : process.pid;

const entryName = (file: string): string => `mockwright/${digestOf(file)}`;

function areFarUnchanged(file: string, name: string): boolean {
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
  for (const { report, near, far } of readStored<Partial<Entry>>(file, entryName(file))) {
    if (!report || !near || !far) continue;
    if (areUnchanged(near) && areFarUnchanged(file, far)) return { report, isCurrent: true };
    outdated = report;
  }
  return outdated && { report: outdated, isCurrent: false };
}

function dropOld(folder: string): void {
  for (const name of readdirSync(folder)) {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > KEPT_FOR) rmSync(join(folder, name), { force: true });
  }
}

export function writeCache(reports: Map<string, Report>, inputs: Inputs): void {
  const isOwn = ([path]: [string, unknown]): boolean => !/[\\/]node_modules[\\/]/.test(path);
  const [files, probes] = [
    Object.entries(inputs.files).filter(isOwn),
    Object.entries(inputs.probes).filter(isOwn),
  ];
  const isSmall = files.length + probes.length <= NEAR_FILES;
  const far = `mockwright-runs/${digestOf(JSON.stringify(inputs))}`;
  let stored: string | undefined;
  for (const [file, report] of reports) {
    stored ??= store(file, far, inputs);
    const near = isSmall
      ? { files: Object.fromEntries(files), probes: Object.fromEntries(probes), folders: {} }
      : {
          files: Object.fromEntries(files.filter(([path]) => path === file.replaceAll('\\', '/'))),
          probes: {},
          folders: {},
        };
    store(file, entryName(file), { report, near, far } satisfies Entry);
  }
  if (stored) dropOld(dirname(stored));
}
