import { constants } from 'node:os';
import spawn from 'cross-spawn';

export interface Ending {
  status: number;
  wasInterrupted: boolean;
}

/** Runs the user's command. On Windows that may be a script such as `npx.cmd`, which `cross-spawn` finds and quotes. */
export function run([command = '', ...args]: string[], folder: string): Promise<Ending> {
  const child = spawn(command, args, { env: { ...process.env, MOCKWRIGHT_AUDIT: folder }, stdio: 'inherit' });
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
