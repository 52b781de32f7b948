// A test waits for this process to end, and the compiler may stay up after its first answer. So this process starts the
// compiler, passes the request in and the answer out, and leaves it behind.
import { spawn } from 'node:child_process';
import { utimes } from 'node:fs';
import { join } from 'node:path';

/** Nearly all that the compiler allocates stays alive, so a large young heap spares useless collections. */
const YOUNG_HEAP = '--min-semi-space-size=64';

// The worker that holds the lock is blocked, so this process shows the others that it is still alive.
const [lock] = process.argv.slice(2);
if (lock) setInterval(() => utimes(lock, new Date(), new Date(), () => undefined), 500).unref();

const compiler = spawn(process.execPath, [YOUNG_HEAP, join(__dirname, 'compiler.cjs')], {
  detached: true,
  windowsHide: true,
});
process.stdin.pipe(compiler.stdin);
compiler.stderr.pipe(process.stderr);
compiler.on('close', (status, signal) => {
  if (signal) console.error(`Error: killed by ${signal}`);
  process.exitCode = status ?? 1;
});

let answer = '';
compiler.stdout.setEncoding('utf8').on('data', (text: string) => {
  answer += text;
  if (text.endsWith('\n')) process.stdout.write(answer, () => process.exit(0));
});
