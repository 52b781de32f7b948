import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { plural } from '../../core/report/phrases.js';
import { type DeadLine, judgeStubs, locateStubs } from './dead-stubs.js';
import { fix } from './fix.js';
import { judgeModuleMocks } from './module-mocks.js';
import { reportOn } from './report.js';
import { TestCommand } from './run.js';
import { Sources } from './sources.js';

const NO_REPORTS = `No test file reported, so nothing was audited.
The runner needs the setup entry: run npx mockwright migrate. A task runner has to pass the variable MOCKWRIGHT_AUDIT on, and must not answer from its cache.`;

interface Options {
  isCheck: boolean;
  /** The kinds of line to remove. */
  fixes: readonly DeadLine['kind'][];
}

async function auditIn(folder: string, command: TestCommand, { isCheck, fixes }: Options): Promise<number> {
  // The clock of the file system may differ a little from that of the process.
  const sources = new Sources(statSync(folder).ctimeMs);
  const tally = await command.run();
  const { status, unsupportedRunner } = tally;
  if (command.abortStatus) return status;
  if (unsupportedRunner || tally.testFiles.size === 0) {
    const unsupported = `The audit cannot see the mocks of this version of ${unsupportedRunner}, so nothing was audited.`;
    console.log(`\n${unsupportedRunner ? unsupported : NO_REPORTS}`);
    return status || Number(isCheck);
  }
  // Each place is located before any is judged, since one that does not fit casts doubt on its whole file.
  const located = locateStubs(tally, sources);
  const modules = judgeModuleMocks(tally, sources);
  const stubs = judgeStubs(located, sources);
  const wanted = stubs.dead.filter(({ kind, obstacle }) => status === 0 && fixes.includes(kind) && !obstacle);
  const { removed, failures } = await fix(wanted, command, tally);
  const left = stubs.dead.length - removed.size;
  const conclusion =
    status === 0
      ? `Removed the stubs of ${plural(removed.size, 'line')}, and left ${left}.`
      : 'Nothing was removed, since the run failed.';
  const text = [
    ...reportOn(stubs, modules, sources.skipped, removed),
    ...failures,
    ...(fixes.length > 0 ? [conclusion] : []),
  ];
  console.log(`\n${text.join('\n')}`);
  const isLeft = left + modules.findings.length > 0 || stubs.judged + stubs.kept + modules.judged === 0;
  return status || Number(failures.length > 0 || (isCheck && isLeft));
}

/** Runs the command, lists the mocks that did nothing in its tests, and gives the exit status. */
export async function audit(words: string[], options: Options): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'mockwright-audit-'));
  try {
    const command = new TestCommand(words, folder);
    const status = await auditIn(folder, command, options);
    return command.abortStatus ?? status;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
