import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Tally, tallyOf } from './tally.js';

const NO_REPORTS = `No test file reported, so nothing was audited.
The runner needs the setup entry: run npx mockwright migrate. A task runner has to pass the variable MOCKWRIGHT_AUDIT on, and must not answer from its cache.`;

interface Ending {
  status: number;
  wasInterrupted: boolean;
}

function run([command, ...args]: string[], folder: string): Promise<Ending> {
  const env = { ...process.env, MOCKWRIGHT_AUDIT: folder };
  // On Windows, `npx` and its like are scripts that only a shell can start.
  const isWindows = process.platform === 'win32';
  const child = spawn(command!, isWindows ? args.map((arg) => `"${arg}"`) : args, {
    env,
    stdio: 'inherit',
    shell: isWindows,
  });
  const statusFor = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];
  let interruption: NodeJS.Signals | undefined;
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(signal, () => {
        // A second signal does not wait for the command.
        if (interruption) resolve({ status: statusFor(signal), wasInterrupted: true });
        child.kill((interruption = signal));
      });
    }
    child.on('error', (error) => {
      console.error(`mockwright cannot run ${command}: ${error.message}`);
      resolve({ status: 127, wasInterrupted: true });
    });
    child.on('exit', (status, signal) => {
      const cause = interruption ?? signal;
      resolve(
        cause
          ? { status: status || statusFor(cause), wasInterrupted: true }
          : { status: status!, wasInterrupted: false },
      );
    });
  });
}

function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** The text to print, and whether `--check` has to fail. */
function reportOn({ reporters, unsupportedRunner, lines }: Tally): [string, boolean] {
  if (reporters === 0) return [NO_REPORTS, true];
  if (unsupportedRunner)
    return [
      `The audit cannot see the mocks of this version of ${unsupportedRunner}, so nothing was audited.`,
      true,
    ];
  const [judged, others] = [
    lines.filter(({ isJudged }) => isJudged),
    lines.filter(({ isJudged }) => !isJudged),
  ];
  const dead = judged.filter(({ isUsed }) => !isUsed);
  const unused = others.filter(({ isUsed }) => !isUsed).length;
  const text = [
    ...(dead.length > 0
      ? [
          'Stub lines that no test used:',
          ...dead.map(({ file, number, text }) => `  ${file}:${number}  ${text}`),
          '',
        ]
      : []),
    `${count(dead.length, 'dead line')} among ${count(judged.length, 'stub line')}.`,
    ...(others.length > 0
      ? [
          `${count(others.length, 'line')} not judged, ${unused} of them unused.`,
          'A file with a skipped, filtered or failed test reached those.',
        ]
      : []),
  ];
  return [text.join('\n'), dead.length > 0];
}

/** Runs the command, lists the stub lines that none of its tests used, and gives the exit status. */
export async function audit(command: string[], isCheck: boolean): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'mockwright-audit-'));
  try {
    const { status, wasInterrupted } = await run(command, folder);
    if (wasInterrupted) return status;
    const [text, isFailure] = reportOn(tallyOf(folder));
    console.log(`\n${text}`);
    return status || Number(isCheck && isFailure);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
