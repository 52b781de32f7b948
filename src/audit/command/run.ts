import type { ChildProcess } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import spawn from 'cross-spawn';
import { type Tally, tallyOf } from './tally.js';

const statusFor = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** The user's command for the tests. */
export class TestCommand {
  /** The status to exit with, once the user has interrupted the audit or the command could not finish. */
  abortStatus: number | undefined = undefined;
  private running: { child: ChildProcess; giveUp(): void } | undefined = undefined;

  /** The events of each run go into a new folder within `folder`. */
  constructor(
    private readonly words: string[],
    private readonly folder: string,
  ) {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
      process.on(signal, () => {
        // A second signal does not wait for the command.
        if (this.abortStatus) this.running?.giveUp();
        this.abortStatus = statusFor(signal);
        this.running?.child.kill(signal);
      });
  }

  /** On Windows the command may be a script such as `npx.cmd`, which `cross-spawn` finds and quotes. */
  async run(): Promise<Tally & { status: number }> {
    const [command = '', ...args] = this.words;
    const folder = mkdtempSync(join(this.folder, 'run-'));
    const child = spawn(command, args, {
      env: { ...process.env, MOCKWRIGHT_AUDIT: folder },
      stdio: 'inherit',
    });
    const status = await new Promise<number>((resolve) => {
      this.running = { child, giveUp: (): void => resolve(1) };
      child.on('error', (error) => {
        console.error(`mockwright cannot run ${command}: ${error.message}`);
        resolve((this.abortStatus = 127));
      });
      child.on('exit', (code, signal) =>
        resolve(signal ? (this.abortStatus ??= statusFor(signal)) : (code ?? 1)),
      );
    });
    return { ...tallyOf(folder), status };
  }
}
