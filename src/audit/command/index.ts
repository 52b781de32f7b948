import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { judgeStubs } from './dead-stubs.js';
import { fix, type Fixes } from './fix.js';
import { judgeModuleMocks } from './module-mocks.js';
import { reportOn } from './report.js';
import { run } from './run.js';
import { Sources } from './sources.js';
import { tallyOf } from './tally.js';

const NO_REPORTS = `No test file reported, so nothing was audited.
The runner needs the setup entry: run npx mockwright migrate. A task runner has to pass the variable MOCKWRIGHT_AUDIT on, and must not answer from its cache.`;

interface Options {
  isCheck: boolean;
  fixes: Fixes;
}

/** The text to print, and whether `--check` has to fail. */
function conclude(folder: string, sources: Sources, fixes: Fixes, isGreen: boolean): [string, boolean] {
  const tally = tallyOf(folder);
  if (tally.unsupportedRunner)
    return [
      `The audit cannot see the mocks of this version of ${tally.unsupportedRunner}, so nothing was audited.`,
      true,
    ];
  if (tally.testFiles.size === 0) return [NO_REPORTS, true];
  const [stubs, modules] = [judgeStubs(tally, sources), judgeModuleMocks(tally, sources)];
  const removed = fix(stubs.dead, isGreen ? fixes : 'none');
  const text = reportOn(
    stubs,
    modules,
    removed,
    fixes === 'none' ? 'not asked' : isGreen ? 'done' : 'refused',
  );
  const isLeft = modules.findings.length > 0 || stubs.dead.length > removed.size;
  return [text, isLeft || stubs.judged + stubs.kept + modules.judged === 0];
}

/** Runs the command, lists the mocks that did nothing in its tests, and gives the exit status. */
export async function audit(command: string[], { isCheck, fixes }: Options): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'mockwright-audit-'));
  try {
    // The clock of the file system may differ a little from that of the process.
    const sources = new Sources(statSync(folder).ctimeMs);
    const { status, wasInterrupted } = await run(command, folder);
    if (wasInterrupted) return status;
    const [text, isFailure] = conclude(folder, sources, fixes, status === 0);
    console.log(`\n${text}`);
    return status || Number(isCheck && isFailure);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
